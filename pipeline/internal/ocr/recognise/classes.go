// Package recognise names one glyph: a small network makes its features, and an SVM with a KNN
// beside it gives each class a calibrated probability.
package recognise

import (
	"slices"

	"vachak/pipeline/internal/lang/language"
)

// Two classes stand for no single text. A glyph that is Signed is named by two further
// classifiers, one for its consonant and one for its sign, so that 12 × 36 syllables share examples.
const (
	Junk   = "junk"   // a scribble, a fragment, or several glyphs together
	Signed = "signed" // any consonant with any vowel sign
)

// Classes returns the classes of a script's main classifier.
func Classes(script *language.Script) []string {
	classes := append(script.Bases(), Junk)
	if len(script.Signs) > 0 {
		classes = append(classes, Signed)
	}
	return classes
}

// ClassOf returns the index in Classes of a glyph's text. Text that the script lacks is Junk.
func ClassOf(script *language.Script, text string) int {
	switch script.KindOf(text) {
	case 0:
		text = Junk
	case language.Signed:
		text = Signed
	}
	return slices.Index(Classes(script), text)
}
