package corpus

import (
	"slices"

	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/parallel"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/dataset"
)

// Letters are many ways of writing each letter or syllable, by its text and then by its collection.
type Letters map[string][][]synth.Strokes

// TraceLetters returns the pen strokes of a script's real letters and syllables, split as the glyph
// models split them.
func TraceLetters(dataFolder string, script *language.Script) (train, held Letters, err error) {
	const mostOfCollection = 30000
	train, held = Letters{}, Letters{}
	add := func(letters Letters, rows []dataset.Row) {
		rows = slices.DeleteFunc(rows, func(row dataset.Row) bool { return script.IsDigit(row.Text) })
		specimens := isolated(rows[:min(len(rows), mostOfCollection)])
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
			letters[text] = append(letters[text], ways)
		}
	}
	for _, c := range collections {
		if c.script != script {
			continue
		}
		trainRows, heldRows, err := c.split(dataFolder)
		if err != nil {
			return nil, nil, err
		}
		add(train, trainRows)
		add(held, heldRows)
	}
	return train, held, nil
}
