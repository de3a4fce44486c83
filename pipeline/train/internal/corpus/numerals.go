package corpus

import (
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/dataset"
)

// Numerals are many ways of writing each digit, from zero to nine.
type Numerals [10][]synth.Strokes

// TraceNumerals returns the pen strokes of a script's real digits, split as the glyph models split
// them. Devanagari also gets its fonts' digits, which hold the Indian forms.
func TraceNumerals(dataFolder string, script *language.Script) (train, held Numerals, err error) {
	const mostOfCollection = 5000
	add := func(numerals *Numerals, text string, strokes synth.Strokes) {
		if digit := slices.Index(script.Digits, text); len(strokes) > 0 {
			numerals[digit] = append(numerals[digit], strokes)
		}
	}
	for _, c := range collections {
		if c.script != script {
			continue
		}
		trainRows, heldRows, err := c.split(dataFolder)
		if err != nil {
			return train, held, err
		}
		for numerals, rows := range map[*Numerals][]dataset.Row{&train: trainRows, &held: heldRows} {
			rows = slices.DeleteFunc(rows, func(row dataset.Row) bool { return !script.IsDigit(row.Text) })
			specimens := isolated(rows[:min(len(rows), mostOfCollection)])
			traced := make([]synth.Strokes, len(specimens))
			parallel.For(len(specimens), func(i int) { traced[i] = Trace(specimens[i].picture) })
			for i, s := range specimens {
				add(numerals, s.text, traced[i])
			}
		}
	}
	if script != language.Devanagari {
		return train, held, nil
	}
	fonts, err := traceFonts(dataFolder, script, script.Digits)
	for _, p := range slices.Repeat(fonts, 3) {
		add(&train, p.text, p.strokes)
	}
	return train, held, err
}
