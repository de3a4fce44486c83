package lines

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
)

var (
	// testFonts are kept out of training, so that print can be measured on them.
	testFonts = regexp.MustCompile(`NotoSerif|Lohit|mukta-vaani|laila`)
	// handFonts look handwritten, and are drawn on more often.
	handFonts = regexp.MustCompile(`kalam|playpen|dekko|tillana|farsan`)
	// printOnlyFonts thin badly, or repeat a face that is traced already.
	printOnlyFonts = []string{
		"noto/NotoSans[DG]*i-Bold.ttf", "fonts-yrsa-rasa/Rasa-Regular.ttf", "fonts-yrsa-rasa/Rasa-SemiBold.ttf",
		"fonts-gujr-extra/padmaa-Bold*.ttf", "annapurna/AnnapurnaSIL-Bold.ttf", "freefont/FreeSerif.ttf",
		"freefont/FreeSans.ttf", "fonts-aksharyogini2/*.ttf",
	}
)

// typeface is a font in one language, with the forms that have been traced from it so far.
type typeface struct {
	*synth.Font
	script      *language.Script
	lang        string
	top, height float64 // of a letter's body, in ems
	traced      map[string]form
}

// loadTypefaces returns the faces to trace and those to print with.
func loadTypefaces(dataFolder string, script *language.Script) (traced, printed []*typeface, err error) {
	paths := corpus.FontPaths(dataFolder)
	traceable := len(paths)
	for _, pattern := range printOnlyFonts {
		found, _ := filepath.Glob(filepath.Join(synth.FontFolder, pattern))
		paths = append(paths, found...)
	}
	for i, path := range paths {
		if testFonts.MatchString(path) {
			continue
		}
		font, err := synth.LoadFont(path)
		if err != nil {
			return nil, nil, err
		}
		for _, lang := range languagesOf(script) {
			plain, err := font.Strokes(orthography.InScript("प", script), lang)
			if err != nil {
				continue
			}
			face := &typeface{font, script, lang, plain.Box().Min.Y, plain.Box().Size().Y, map[string]form{}}
			printed = append(printed, face)
			switch {
			case handFonts.MatchString(path):
				traced = append(traced, face, face, face)
			case i < traceable:
				traced = append(traced, face)
			}
		}
	}
	if len(traced) == 0 {
		return nil, nil, fmt.Errorf("no %s font found: install fonts-gujr, fonts-deva and fonts-noto-core", script.Name)
	}
	return traced, printed, nil
}

func languagesOf(script *language.Script) []string {
	if script == language.Gujarati {
		return []string{"gu"}
	}
	return []string{"ne", "hi"}
}

// form traces symbols. The form is empty if the font cannot write them.
func (t *typeface) form(symbols string) form {
	f, ok := t.traced[symbols]
	if ok {
		return f
	}
	if strokes, err := t.Strokes(orthography.Logical(symbols, t.script), t.lang); err == nil && len(strokes) > 0 {
		if t.script == language.Gujarati && len(t.traced)%3 > 0 {
			strokes = corpus.WithoutFeet(strokes)
		}
		strokes = strokes.Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X / t.height, Y: (p.Y - t.top) / t.height} })
		f = newForm(strokes, t.script == language.Devanagari && slices.ContainsFunc([]rune(symbols), orthography.IsLetter))
	}
	t.traced[symbols] = f
	return f
}
