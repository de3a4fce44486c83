package synth

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"sync"

	"vachak/pipeline/internal/lang/language"
)

// FontFolder is where Debian installs fonts.
const FontFolder = "/usr/share/fonts/truetype"

const (
	letterHeight  = 0.56 // of a letter with no signs, in ems
	penPerHeight  = 0.075
	tidyLooseness = 0.35
)

var sampleFonts = map[*language.Script]func() (*Font, error){
	language.Gujarati:   notoFont("NotoSansGujarati"),
	language.Devanagari: notoFont("NotoSansDevanagari"),
	language.Western:    notoFont("NotoSans"),
}

func notoFont(family string) func() (*Font, error) {
	return sync.OnceValues(func() (*Font, error) {
		font, err := LoadFont(filepath.Join(FontFolder, "noto", family+"-Regular.ttf"))
		if err != nil {
			return nil, fmt.Errorf("writing text needs the Debian package fonts-noto-core: %w", err)
		}
		return font, nil
	})
}

// Write returns one glyph in a tidy synthetic hand, dark on white and tightly cropped. A letter
// with no signs is about height pixels tall.
func Write(text string, height int, rng *rand.Rand) (*image.Gray, error) {
	script := language.ScriptOf(text)
	if script == nil {
		return nil, fmt.Errorf("%q is not one digit, letter or syllable", text)
	}
	font, err := sampleFonts[script]()
	if err != nil {
		return nil, err
	}
	strokes, err := font.Strokes(text, "")
	if err != nil {
		return nil, err
	}
	pen := max(penPerHeight*float64(height), 1.2)
	return strokes.Vary(rng, tidyLooseness).Draw(float64(height)/letterHeight, pen).Gray(), nil
}
