package read

// A glyph model knows the digits of one script, and would name a Western 9 as ૧ with full confidence.
// The line network knows both kinds, so on a page of numerals it says which are written.

import (
	"context"
	"strings"
	"unicode"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
)

// plainHabit is the probability at which a page is taken to have only one kind of digit.
const plainHabit = 0.9

// digitHabit returns the probabilities that all the sample's numbers are native, and that all are Western.
func (p runningPage) digitHabit() (native, western float64) {
	var evidence line.DigitEvidence
	for _, l := range p.sample {
		evidence = evidence.Plus(l.read().lattice.DigitEvidence())
	}
	return evidence.Habit()
}

// overrulesGlyphs reports whether the lines hold numbers that the script's glyph model must misread:
// Western ones, or those with a rupee sign or a colon, which it does not know.
func (p runningPage) overrulesGlyphs(ctx context.Context, glyphs segmentation) bool {
	const leastConfidence = 0.5
	for word := range p.sampled {
		inner := strings.TrimFunc(word.Text, orthography.IsPunctuation)
		if word.Confidence > leastConfidence && line.IsLiteral(inner) && strings.ContainsAny(inner, "₹:"+orthography.Fractions) {
			return true
		}
	}
	native, western := p.digitHabit()
	if native > plainHabit || !strings.ContainsAny(strings.Join(p.texts(), ""), orthography.WesternDigits) {
		return false
	}
	return western > plainHabit || digitsOf(textsOf(ctx, p)) != digitsOf(textsOf(ctx, glyphs))
}

// digitsOf returns the values of all the digits in some words.
func digitsOf(words []string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, language.WesternDigits(strings.Join(words, "")))
}

// numeralCandidate reads a page that is known to hold only digits, with the glyph model for their kind.
// A user's own model is for the script that was asked for, and so settles it.
func numeralCandidate(ctx context.Context, page inkedPhoto, reader *lineReader, script *language.Script, opts Options) (candidate, error) {
	if reader != nil && opts.Model == nil && !page.layer.IsPattern {
		if _, western := reader.upright(ctx, page).digitHabit(); western > plainHabit {
			script, opts.Profile = language.Western, nil
		}
	}
	return glyphCandidate(ctx, page, script, opts)
}
