package scene

import (
	"fmt"
	"image"
	"math/rand/v2"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

// Word is glyphs, each dark on white and tightly cropped.
type Word []*image.Gray

// Text is lines of words.
type Text [][]Word

// Handwrite draws each glyph of a text as pen strokes, about height pixels tall.
func Handwrite(text string, height int, rng *rand.Rand) (Text, error) {
	var written Text
	for line := range strings.Lines(text) {
		var words []Word
		for _, rest := range strings.Fields(line) {
			var word Word
			for rest != "" {
				first := firstGlyph(rest)
				if first == "" {
					return nil, fmt.Errorf("cannot write %q: it does not start with a known digit, letter or syllable", rest)
				}
				glyph, err := synth.Write(first, height, rng)
				if err != nil {
					return nil, err
				}
				word, rest = append(word, glyph), rest[len(first):]
			}
			words = append(words, word)
		}
		written = append(written, words)
	}
	return written, nil
}

// firstGlyph returns the longest start of text that is one glyph.
func firstGlyph(text string) string {
	const longest = len("ક્ષૌ")
	for end := min(len(text), longest); end > 0; end-- {
		if language.ScriptOf(text[:end]) != nil {
			return text[:end]
		}
	}
	return ""
}
