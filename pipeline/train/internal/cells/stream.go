package cells

import (
	"math/rand/v2"
	"slices"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/feed"
)

// mostSymbols is the room for a cell's symbols among its labels, after its script and their count.
const mostSymbols = 14

// RandomWidth returns a cell width in the proportions used for training: mostly square.
func RandomWidth(rng *rand.Rand) int {
	return synth.Pick(rng, []int{1, 1, 1, 1, 1, 1, 1, 1, 2, 4}) * cell.CellHeight
}

// Batch returns cells of one width, each from one of makers at random. Wider cells come in smaller
// batches, so that each batch costs the same.
func Batch(makers []*Maker, rng *rand.Rand) feed.Batch {
	const columns = 128 * (cell.CellHeight + 2*cell.SideMargin)
	cellWidth := RandomWidth(rng)
	batch := feed.Batch{Width: cellWidth + 2*cell.SideMargin}
	for range columns / batch.Width {
		maker := synth.Pick(rng, makers)
		sample, script := maker.Make(cellWidth, rng), slices.Index(language.Scripts, maker.Script)
		labels := make([]byte, 2+mostSymbols)
		labels[0], labels[1] = byte(script), byte(len(sample.Symbols))
		for i, symbol := range sample.Symbols {
			labels[2+i] = byte(1 + strings.IndexRune(cell.Symbols, symbol))
		}
		batch.Add(sample.Strip, labels)
	}
	return batch
}
