package synth

import (
	"image"
	"image/draw"
	"unicode"

	"vachak/pipeline/internal/lang/language"
)

// Typeset prints one line in the Noto fonts, with an em of so many pixels. It may mix scripts.
// The picture's origin is the start of the baseline, and advance is the line's length.
func Typeset(text, lang string, em int) (cover *image.Alpha, advance int, err error) {
	cover = &image.Alpha{}
	for rest := []rune(text); len(rest) > 0; {
		script, length := scriptOfRune(rest[0]), 1
		for length < len(rest) && (scriptOfRune(rest[length]) == script || unicode.Is(unicode.Join_Control, rest[length])) {
			length++
		}
		font, err := sampleFonts[script]()
		if err != nil {
			return nil, 0, err
		}
		run, width, err := font.Print(string(rest[:length]), lang, em)
		if err != nil {
			return nil, 0, err
		}
		run.Rect = run.Rect.Add(image.Pt(advance, 0))
		both := image.NewAlpha(cover.Rect.Union(run.Rect))
		for _, part := range []*image.Alpha{cover, run} {
			draw.Draw(both, part.Rect, part, part.Rect.Min, draw.Over)
		}
		cover, advance, rest = both, advance+width, rest[length:]
	}
	return cover, advance, nil
}

func scriptOfRune(r rune) *language.Script {
	switch {
	case unicode.Is(unicode.Gujarati, r):
		return language.Gujarati
	case unicode.Is(unicode.Devanagari, r), r == '।', r == '॥':
		return language.Devanagari
	}
	return language.Western
}

// FontFor returns the Noto font of the first Gujarati or Devanagari character in text, or else the Western one.
func FontFor(text string) (*Font, error) {
	script := language.Western
	for _, r := range text {
		if script = scriptOfRune(r); script != language.Western {
			break
		}
	}
	return sampleFonts[script]()
}
