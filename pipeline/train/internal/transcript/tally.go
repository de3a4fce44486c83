package transcript

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline"
	"vachak/pipeline/internal/support/stat"
)

// Tally counts what was read right and wrong.
type Tally struct {
	Images, Unread             int
	Characters, CharacterEdits int
	Words, WordEdits           int
	Given, Sure, SureWrong     int // words that were read
	Numbers                    DigitTally
}

// Add adds another tally.
func (t *Tally) Add(more Tally) {
	t.Images, t.Unread = t.Images+more.Images, t.Unread+more.Unread
	t.Characters, t.CharacterEdits = t.Characters+more.Characters, t.CharacterEdits+more.CharacterEdits
	t.Words, t.WordEdits = t.Words+more.Words, t.WordEdits+more.WordEdits
	t.Given, t.Sure, t.SureWrong = t.Given+more.Given, t.Sure+more.Sure, t.SureWrong+more.SureWrong
	t.Numbers.Add(more.Numbers)
}

// CharacterError is the edits for each labelled letter, sign and digit. It may pass 1.
func (t Tally) CharacterError() float64 { return share(t.CharacterEdits, t.Characters) }

// WordError is the edits for each labelled word.
func (t Tally) WordError() float64 { return share(t.WordEdits, t.Words) }

// SureShare is the share of the words read that were given as sure.
func (t Tally) SureShare() float64 { return share(t.Sure, t.Given) }

// SureError is the share of those that are wrong.
func (t Tally) SureError() float64 { return share(t.SureWrong, t.Sure) }

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// Compare scores the words read from one picture.
func Compare(label string, read []pipeline.Word) Tally {
	want := tokens(label)
	var got []string
	var sure []bool
	for _, word := range read {
		for _, token := range tokens(word.Text) {
			got, sure = append(got, token), append(sure, word.Confidence >= pipeline.Sure && !strings.Contains(word.Text, pipeline.Unreadable))
		}
	}
	t := Tally{Images: 1, Characters: len(characters(want)), Words: len(want), Given: len(got), Numbers: compareDigits(label, read)}
	if len(got) == 0 {
		t.Unread = 1
	}
	t.CharacterEdits, _ = stat.Align(characters(want), characters(got))
	var right []bool
	t.WordEdits, right = stat.Align(want, got)
	for i := range got {
		if sure[i] {
			t.Sure++
		}
		if sure[i] && !right[i] {
			t.SureWrong++
		}
	}
	return t
}

// tokens parts text at spaces and punctuation, on which labels are not reliable. Joiners are dropped.
func tokens(text string) []string {
	text = norm.NFC.String(strings.NewReplacer("\u200c", "", "\u200d", "").Replace(text))
	return strings.FieldsFunc(text, func(r rune) bool {
		return !unicode.In(r, unicode.L, unicode.M, unicode.Nd) && string(r) != pipeline.Unreadable
	})
}

func characters(tokens []string) []rune {
	return []rune(strings.ReplaceAll(strings.Join(tokens, ""), pipeline.Unreadable, ""))
}
