package corpus

import (
	"slices"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/dataset"
)

// Letters are many ways of writing each letter or syllable, by its text and then by its collection.
type Letters map[string][][]synth.Strokes

// copiedLetters were drawn by people who do not write Gujarati. They add unsteady shapes to lines.
var copiedLetters = collection{name: "gu-letters-omniglot", script: language.Gujarati, heldWriters: []string{"omniglot-01", "omniglot-02"}}

// TraceLetters returns the pen strokes of a script's real letters and syllables: those on which the
// glyph models train or, with held, those on which they are validated.
func TraceLetters(dataFolder string, script *language.Script, held bool) (Letters, error) {
	const mostOfCollection = 30000
	letters := Letters{}
	for _, c := range append(slices.Clip(collections), copiedLetters) {
		if c.script != script || strings.Contains(c.name, "digits") {
			continue
		}
		rows, heldRows, err := c.split(dataFolder)
		if err != nil {
			return nil, err
		}
		if held {
			rows = heldRows
		}
		rows = slices.DeleteFunc(rows, func(row dataset.Row) bool { return script.IsDigit(row.Text) })
		letters.add(isolated(rows[:min(len(rows), mostOfCollection)]))
	}
	return letters, nil
}

func (l Letters) add(specimens []specimen) {
	specimens = append(specimens, stripSigns(only(specimens, isKind(language.Gujarati, language.Signed)))...)
	traced := make([]synth.Strokes, len(specimens))
	parallel.For(len(specimens), func(i int) { traced[i] = Trace(specimens[i].picture) })
	byText := map[string][]synth.Strokes{}
	for i, s := range specimens {
		if len(traced[i]) > 0 {
			byText[s.text] = append(byText[s.text], traced[i])
		}
	}
	for text, ways := range byText {
		l[text] = append(l[text], ways)
	}
}
