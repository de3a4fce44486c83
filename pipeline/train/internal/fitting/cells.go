package fitting

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/cells"
	"vachak/pipeline/train/internal/corpus"
)

const (
	ensembleCells = 6000 // whose symbols train the SVM and KNN
	heldCells     = 1500 // synthetic ones, for calibration
)

// cellFrames is a cell as the network sees it.
type cellFrames struct {
	cells.Sample
	frames [][]int8
	source string
}

// CellReader makes the mark reader of one script, and reports how it does on held-out cells.
func CellReader(train, held *cells.Maker, float *network.Float, report io.Writer) (*cell.Reader, error) {
	trainCells, heldOut := synthesise(train, ensembleCells, 1), synthesise(held, heldCells, 2)
	for _, photo := range held.Real {
		heldOut = append(heldOut, cellFrames{Sample: cells.Sample{Strip: cell.NewStrip(photo.Picture, photo.Picture.Rect), Symbols: photo.Symbols}, source: "real"})
	}
	var strips [][]int8
	for _, c := range trainCells[:rangeExamples] {
		strips = append(strips, c.Strip)
	}
	net, featureStep := float.Quantize(strips)
	head, err := headOf(float.Head, slices.Index(language.Scripts, train.Script), featureStep)
	if err != nil {
		return nil, err
	}
	r := &cell.Reader{Script: train.Script.Name, Network: net, Head: head}
	for _, all := range [][]cellFrames{trainCells, heldOut} {
		parallel.For(len(all), func(i int) { all[i].frames = r.Frames(all[i].Strip) })
	}
	classes := strings.Split(cell.Symbols, "")
	classOf := func(symbol string) int { return slices.Index(classes, symbol) }
	if r.Judge, _, err = trainEnsemble(classes, classOf, symbolsIn(head, trainCells)); err != nil {
		return nil, err
	}
	calibrate(r.Judge, classOf, symbolsIn(head, heldOut), func(example) []bool { return slices.Repeat([]bool{true}, len(classes)) })
	// Rows of digits are left out: as marks they would all be illegible.
	heldOut = slices.DeleteFunc(heldOut, func(c cellFrames) bool { return c.Strip.Width() > 3*cell.CellHeight })
	best, bestScore := 0.0, math.Inf(-1)
	for _, r.Temperature = range []float64{0.8, 0.9, 1, 1.15} {
		if score := scoreCells(r, heldOut, io.Discard); score > bestScore {
			best, bestScore = r.Temperature, score
		}
	}
	r.Temperature = best
	fmt.Fprintf(report, "%s cells: %d support vectors, calibration %.3g, temperature %g\n", r.Script, len(r.Judge.SVM.Vectors.Norms), r.Judge.Trust, best)
	scoreCells(r, heldOut, report)
	return r, nil
}

func synthesise(maker *cells.Maker, count int, seed uint64) []cellFrames {
	all := make([]cellFrames, count)
	parallel.For(count, func(i int) {
		rng := rand.New(rand.NewPCG(seed, uint64(i)))
		all[i] = cellFrames{Sample: maker.Make(cells.RandomWidth(rng), rng), source: "synthetic"}
	})
	return all
}

// headOf quantizes one script's share of the fitted head.
func headOf(all network.FloatLayer, script int, featureStep float32) (head network.Head, err error) {
	const outputs = len(cell.Symbols) + 1
	if len(all.Bias) != outputs*len(language.Scripts) || len(all.Weights) != len(all.Bias)*all.Inputs {
		return head, errors.New("the network was not fitted on cells")
	}
	head.Add(all, script*outputs, outputs, featureStep)
	return head, nil
}

// symbolsIn pairs each symbol with the place where the network found it, in the cells where it found
// the right number of them.
func symbolsIn(head network.Head, all []cellFrames) (examples []example) {
	for _, c := range all {
		var found [][]int8
		last := 0
		for _, features := range c.frames {
			output := floats.MaxIdx(head.Scores(features))
			if output != 0 && output != last {
				found = append(found, features)
			}
			last = output
		}
		for i, features := range found {
			if len(found) == len(c.Symbols) {
				examples = append(examples, example{corpus.Sample{Text: c.Symbols[i : i+1]}, features, c.source})
			}
		}
	}
	return examples
}

// scoreCells reports each source's accuracy, and returns the log-likelihood of the labels.
func scoreCells(r *cell.Reader, held []cellFrames, report io.Writer) (likelihood float64) {
	guesses := make([][]cell.Guess, len(held))
	parallel.For(len(held), func(i int) { guesses[i] = r.Guess(held[i].frames, cell.MarkValue) })
	for _, source := range []string{"synthetic", "real"} {
		var count, right, confidence, sum float64
		for i, c := range held {
			if c.source != source {
				continue
			}
			chance := mislabelled
			rank := slices.IndexFunc(guesses[i], func(g cell.Guess) bool { return g.Value == cell.MarkValue(c.Symbols) })
			if rank >= 0 {
				chance += guesses[i][rank].Confidence
			}
			if rank == 0 {
				right++
			}
			count, confidence, sum = count+1, confidence+guesses[i][0].Confidence, sum+math.Log(chance)
		}
		if count > 0 {
			likelihood += sum / count
			fmt.Fprintf(report, "held out, %s: %.0f cells, %.2f right, confidence %.2f\n", source, count, 100*right/count, 100*confidence/count)
		}
	}
	return likelihood
}
