package transcript

import (
	"slices"
	"strings"
	"unicode"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/support/stat"
)

// DigitTally counts the numbers of a text by their value, whichever digits they are written in.
type DigitTally struct {
	Digits, DigitEdits              int
	Numbers, SureNumbers, SureWrong int // that were read
}

// Add adds another tally.
func (t *DigitTally) Add(more DigitTally) {
	t.Digits, t.DigitEdits = t.Digits+more.Digits, t.DigitEdits+more.DigitEdits
	t.Numbers, t.SureNumbers, t.SureWrong = t.Numbers+more.Numbers, t.SureNumbers+more.SureNumbers, t.SureWrong+more.SureWrong
}

// Right is the share of labelled digits that need no edit.
func (t DigitTally) Right() float64 { return 1 - share(t.DigitEdits, t.Digits) }

// SureError is the share of the numbers given as sure that are wrong.
func (t DigitTally) SureError() float64 { return share(t.SureWrong, t.SureNumbers) }

// compareDigits takes a lone number that was read in parts as right if each part is in it, since
// gaps between digits mean little.
func compareDigits(label string, read []pipeline.Word) DigitTally {
	want := numbersOf(label)
	var got []string
	var t DigitTally
	for _, word := range read {
		for _, number := range numbersOf(word.Text) {
			if got = append(got, number); word.Confidence < pipeline.Sure {
				continue
			}
			t.SureNumbers++
			if isPart := len(want) == 1 && strings.Contains(want[0], number); !isPart && !slices.Contains(want, number) {
				t.SureWrong++
			}
		}
	}
	t.Numbers, t.Digits = len(got), len(onlyDigits(want))
	t.DigitEdits, _ = stat.Align(onlyDigits(want), onlyDigits(got))
	return t
}

// numbersOf returns each word that has a digit, from its first digit to its last.
func numbersOf(text string) (numbers []string) {
	for word := range strings.FieldsSeq(language.WesternDigits(text)) {
		if number := strings.TrimFunc(word, func(r rune) bool { return !unicode.IsDigit(r) }); number != "" {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func onlyDigits(numbers []string) []rune {
	return slices.DeleteFunc([]rune(strings.Join(numbers, "")), func(r rune) bool { return !unicode.IsDigit(r) })
}
