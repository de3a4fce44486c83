package lines

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/words"
)

// Debian's Latin fonts, beside synth.FontFolder. Noto Serif and Open Sans are kept for measuring.
var (
	latinPrintFonts = []string{
		"noto/NotoSans-Regular.ttf", "noto/NotoSans-Bold.ttf", "dejavu/DejaVuSans.ttf", "dejavu/DejaVuSerif.ttf", "dejavu/DejaVuSans-Bold.ttf",
		"liberation2/Liberation*-Regular.ttf", "liberation2/LiberationS*-Bold.ttf", "liberation2/LiberationS*-Italic.ttf",
		"crosextra/Carlito-Regular.ttf", "crosextra/Carlito-Bold.ttf", "fonts-yrsa-rasa/Yrsa-Regular.ttf", "freefont/FreeS*f.ttf", "freefont/FreeSans.ttf",
		"../opentype/urw-base35/*-Roman.otf", "../opentype/urw-base35/URW*-Book.otf", "../opentype/urw-base35/URWBookman-Light.otf",
		"../opentype/urw-base35/NimbusSansNarrow-Regular.otf", "../opentype/comic-neue/ComicNeue-Bold.otf",
	}
	latinHandFonts = []string{
		"noto/NotoSans-Regular.ttf", "breip/Breip.ttf", "fifthhorseman/dkg.ttf", "rufscript/*.ttf", "sjfonts/*.ttf",
		"../opentype/comic-neue/ComicNeue-Light*.otf", "../opentype/dancingscript/DancingScript-Regular.otf",
	}
)

// english is what English words are made from, alone or among those of another script.
type english struct {
	traced, printed []*typeface // the first of each is Noto Sans, which has every symbol
	vocabulary      *words.Vocabulary
}

func loadEnglish(vocabulary *words.Vocabulary) (e *english, err error) {
	e = &english{vocabulary: vocabulary}
	if e.traced, err = loadLatinFaces(latinHandFonts); err != nil {
		return nil, err
	}
	e.printed, err = loadLatinFaces(latinPrintFonts)
	return e, err
}

// loadLatinFaces takes the small letters' height as that of the body.
func loadLatinFaces(patterns []string) (faces []*typeface, err error) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(filepath.Join(synth.FontFolder, pattern))
		for _, path := range paths {
			font, err := synth.LoadFont(path)
			if err != nil {
				return nil, err
			}
			x, err := font.Strokes("x", "en")
			if err != nil {
				return nil, err
			}
			faces = append(faces, &typeface{font, language.Devanagari, "en", x.Box().Min.Y, x.Box().Size().Y, map[string]form{}})
		}
	}
	if len(faces) == 0 {
		return nil, fmt.Errorf("no Latin font in %s: install fonts-noto-core", synth.FontFolder)
	}
	return faces, nil
}

// randomWord returns a word in small letters, with a capital or in capitals; or an address, or initials.
func (e *english) randomWord(rng *rand.Rand) string {
	word := e.vocabulary.Draw(rng)
	switch choice := rng.Float64(); {
	case choice < 0.2:
		return strings.ToUpper(word[:1]) + word[1:]
	case choice < 0.3:
		return strings.ToUpper(word)
	case choice < 0.35:
		initials := make([]byte, 1+rng.IntN(4))
		for i := range initials {
			initials[i] = byte('A' + rng.IntN(26))
		}
		return string(initials)
	case choice < 0.39:
		return word + synth.Pick(rng, []string{"@", " & ", "* ", " #", "'", "."}) + e.vocabulary.Draw(rng)
	}
	return word
}

// latinLetter writes a letter or sign of English, standing on the line.
func (h *hand) latinLetter(symbol string) form {
	f := h.latinFace.form(symbol)
	if f.empty() {
		f = h.english.traced[0].form(symbol)
	}
	if f.empty() { // it lies wholly above the small letters
		f = newForm(synth.Pick(h.rng, punctuation["+"]).strokes(), false)
	}
	return h.inOwnWay(f).moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X * h.latinSize * 0.85, Y: 1 + (p.Y-1)*h.latinSize} })
}
