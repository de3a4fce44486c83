package cells

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
)

func TestEveryMadeCellHasAWellFormedLabel(t *testing.T) {
	rng, maker := rand.New(rand.NewPCG(1, 0)), &Maker{Script: language.Western}
	for digit, text := range language.Western.Digits {
		picture, err := synth.Write(text, 40, rng)
		if err != nil {
			t.Fatal(err)
		}
		maker.numerals[digit] = []synth.Strokes{corpus.Trace(picture)}
	}
	var seen string
	for range 600 {
		width := RandomWidth(rng)
		sample := maker.Make(width, rng)
		isRow := width > 3*cell.CellHeight && strings.Trim(sample.Symbols, "0123456789") == ""
		if !isRow && cell.MarkValue(sample.Symbols) == cell.Illegible && sample.Symbols != "?" {
			t.Fatalf("%q is no mark", sample.Symbols)
		}
		// A solid blot may be evened out like a shadow, so only legible writing must show.
		legible := sample.Symbols != "" && sample.Symbols != "?"
		if sample.Strip.Width() != width+2*cell.SideMargin || len(sample.Symbols) > mostSymbols || (legible && slices.Max(sample.Strip) < 30) {
			t.Fatalf("%q is in a strip %d wide, with ink of %d", sample.Symbols, sample.Strip.Width(), slices.Max(sample.Strip))
		}
		seen += sample.Symbols
	}
	for _, symbol := range cell.Symbols {
		if !strings.ContainsRune(seen, symbol) {
			t.Errorf("no cell has %c", symbol)
		}
	}
}
