// Package cells makes what the mark readers learn from: real exam cells, and synthetic ones in which
// real digits are composed into marks, among rules, neighbours and shadows.
package cells

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
	"vachak/pipeline/train/internal/dataset"
)

const (
	realCollection = "en-mark-cells"
	heldRealCells  = 800
	realShare      = 0.4 // of square Western cells
)

// Sample is a cell and its cell.Symbols.
type Sample struct {
	Strip   cell.Strip
	Symbols string
}

// RealCell is a photographed cell and its cell.Symbols.
type RealCell struct {
	dataset.Row
	Symbols string
}

// Maker makes the cells of one script.
type Maker struct {
	Script   *language.Script
	Real     []RealCell
	numerals corpus.Numerals
	traced   []writing // whole marks traced from the real cells
	halves   []synth.Strokes
}

// NewMakers returns makers for training and for validation, which share no glyph.
func NewMakers(dataFolder string, script *language.Script) (train, held *Maker, err error) {
	train, held = &Maker{Script: script}, &Maker{Script: script}
	if train.numerals, held.numerals, err = corpus.TraceNumerals(dataFolder, script); err != nil {
		return nil, nil, err
	}
	for digit := range 10 {
		if len(train.numerals[digit]) == 0 || len(held.numerals[digit]) == 0 {
			return nil, nil, fmt.Errorf("too few train rows of the digit %s", script.Digits[digit])
		}
	}
	if script != language.Western {
		return train, held, nil
	}
	rows, err := dataset.Load(filepath.Join(dataFolder, realCollection), "train")
	if err != nil {
		return nil, nil, err
	}
	if len(rows) <= heldRealCells {
		return nil, nil, fmt.Errorf("%s has too few train rows to hold some out for validation", realCollection)
	}
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	held.addReal(rows[:heldRealCells])
	train.addReal(rows[heldRealCells:])
	return train, held, nil
}

func (m *Maker) addReal(rows []dataset.Row) {
	traced := make([]synth.Strokes, len(rows))
	parallel.For(len(rows), func(i int) {
		if rows[i].Text == "" {
			return
		}
		alone := glyph.Isolate(rows[i].Picture)
		// Ink that reaches the border has a rule stuck to it, or is cut short.
		if raster.Darkness(alone).Above(0.1).Extent().In(alone.Rect.Inset(2)) {
			traced[i] = corpus.Trace(alone)
		}
	})
	for i, row := range rows {
		symbols := strings.Replace(strings.Replace(row.Text, "0.5", "h", 1), ".5", "h", 1)
		m.Real = append(m.Real, RealCell{row, symbols})
		if len(traced[i]) == 0 {
			continue
		}
		m.traced = append(m.traced, writing{traced[i], symbols})
		// A lone half may be written 0.5 or .5, which cannot follow a digit as it is; those are wide.
		if size := traced[i].Box().Size(); symbols == "h" && size.X < 1.1*size.Y {
			m.halves = append(m.halves, traced[i])
		}
	}
}

// Make returns a cell that is cellWidth by cell.CellHeight. Wide cells mostly hold a row of digits.
func (m *Maker) Make(cellWidth int, rng *rand.Rand) Sample {
	aspect := float64(cellWidth) / cell.CellHeight
	if cellWidth == cell.CellHeight {
		aspect = synth.LogBetween(rng, 0.8, 1.35)
	}
	s := newScene(aspect, rng)
	var symbols string
	switch {
	case cellWidth == cell.CellHeight && len(m.Real) > 0 && synth.Chance(rng, realShare):
		photo := synth.Pick(rng, m.Real)
		s.showReal(photo.Picture)
		return Sample{s.strip(cellWidth, photo.Symbols != ""), photo.Symbols}
	case aspect > 3 && synth.Chance(rng, 0.75):
		symbols = m.writeRow(s)
	default:
		symbols = m.writeCell(s)
	}
	m.writeNeighbours(s)
	s.drawRules()
	return Sample{s.strip(cellWidth, symbols != ""), symbols}
}
