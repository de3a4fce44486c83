package fitting

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/train/internal/lines"
)

// heldLine is a held-out line, with the network's output for it.
type heldLine struct {
	lines.Sample
	reader line.Reader
	logits line.Logits
}

func (l heldLine) read() []line.Word { return l.reader.Search(l.logits).Words(line.DigitEvidence{}) }

func (l heldLine) text() string { return orthography.Logical(l.Symbols, l.reader.Script) }

// LineModel quantizes the line network. How much the language counts, and what confidence means, are
// fitted on held, whose real words count for as much as all its synthetic lines. Readers has one for
// each language, with no model.
func LineModel(float *network.Float, held []lines.Sample, readers map[string]line.Reader) (*line.Model, error) {
	const rangeExamples = 60 // lines, by which each layer's range is set
	if len(float.Head.Bias) != line.Outputs*(len(line.Scripts)+1) {
		return nil, errors.New("the network was not fitted on lines")
	}
	var strips [][]int8
	for i := 0; i < len(held); i += 1 + len(held)/rangeExamples {
		strips = append(strips, held[i].Strip.Pix)
	}
	net, featureStep := float.Quantize(strips)
	m := &line.Model{Network: net, Heads: make([]network.Head, len(line.Scripts)), Weights: line.Weights{Temperature: 1}}
	m.Provenance.Runs = float.History
	for i := range m.Heads {
		m.Heads[i].Add(float.Head, i*line.Outputs, line.Outputs, featureStep)
	}
	m.Votes.Add(float.Head, len(line.Scripts)*line.Outputs, line.Votes, featureStep)
	all := make([]heldLine, len(held))
	parallel.For(len(held), func(i int) {
		reader := readers[held[i].Lang]
		reader.Model = m
		all[i] = heldLine{held[i], reader, reader.Forward(held[i].Strip)}
	})
	byInk, loss := characterErrors(all), quantizingLoss(float, all)
	fitWeights(&m.Weights, all)
	m.Words, m.Literals = fitCalibration(all, false), fitCalibration(all, true)
	m.Provenance.Validation = fmt.Sprintf("character error %s; by ink alone %s; quantizing adds %.2f point", characterErrors(all), byInk, 100*loss)
	return m, nil
}

// LineWeights returns a model's network in the form that LineModel takes, to be trained further.
func LineWeights(m *line.Model) *network.Float {
	float, featureStep := m.Network.Dequantize()
	float.History = m.Provenance.Runs
	for _, head := range append(slices.Clip(m.Heads), m.Votes) {
		fitted, unused := head.Dequantize(featureStep), line.Outputs-len(head.Bias)
		float.Head.Inputs = fitted.Inputs
		float.Head.Weights = slices.Concat(float.Head.Weights, fitted.Weights, make([]float32, unused*fitted.Inputs))
		float.Head.Bias = slices.Concat(float.Head.Bias, fitted.Bias, make([]float32, unused))
	}
	return float
}

// quantizingLoss returns how much more character error the int8 network has than the float one, on a
// sample of lines, since the float one is slow.
func quantizingLoss(float *network.Float, all []heldLine) float64 {
	const mostLines = 150
	var sample []heldLine
	for i := 0; i < len(all); i += 1 + len(all)/mostLines {
		sample = append(sample, all[i])
	}
	quantized := characterErrors(sample).mean()
	parallel.For(len(sample), func(i int) {
		l := &sample[i]
		scores := float.Head.Scores(float.Forward(l.Strip.Pix), slices.Index(line.Scripts, l.reader.Script)*line.Outputs, line.Outputs)
		l.logits = l.reader.LogitsOf(l.Strip, scores, nil)
	})
	return quantized - characterErrors(sample).mean()
}

func lettersOf(text string) []rune {
	return slices.DeleteFunc([]rune(text), func(r rune) bool { return r == ' ' || r == '\u200d' || orthography.IsPunctuation(r) })
}

// errorRates are the edits and the labelled characters, of synthetic lines and of real words.
type errorRates [2]struct{ edits, characters int }

func (e errorRates) rate(kind int) float64 {
	return float64(e[kind].edits) / float64(max(e[kind].characters, 1))
}

func (e errorRates) mean() float64 { return (e.rate(0) + e.rate(1)) / 2 }

func (e errorRates) String() string {
	return fmt.Sprintf("%.2f%% on real words and %.2f%% on synthetic lines", 100*e.rate(1), 100*e.rate(0))
}

func characterErrors(all []heldLine) (rates errorRates) {
	edits := make([]int, len(all))
	parallel.For(len(all), func(i int) {
		var read strings.Builder
		for _, word := range all[i].read() {
			read.WriteString(word.Text)
		}
		edits[i], _ = stat.Align(lettersOf(all[i].text()), lettersOf(read.String()))
	})
	for i, l := range all {
		tally := &rates[0]
		if l.Real {
			tally = &rates[1]
		}
		tally.edits, tally.characters = tally.edits+edits[i], tally.characters+len(lettersOf(l.text()))
	}
	return rates
}

// fitWeights moves one weight at a time while that clearly helps.
func fitWeights(w *line.Weights, all []heldLine) {
	const clearGain = 3e-4 // of character error; less is the luck of a few words
	*w = line.Weights{Temperature: 1.2, Language: 0.4, PerSymbol: 1, Listed: 0.75, Familiarity: 0.4, Affinity: 0.4}
	least := characterErrors(all).mean()
	for _, axis := range []struct {
		weight *float64
		step   float64
	}{{&w.Language, 0.08}, {&w.PerSymbol, 0.3}, {&w.Familiarity, 0.15}, {&w.Listed, 0.375}, {&w.Affinity, 0.2}} {
		for _, step := range []float64{axis.step, -axis.step} {
			for improved := true; improved && *axis.weight+step >= 0; {
				*axis.weight += step
				tried := characterErrors(all).mean()
				if improved = tried < least-clearGain; improved {
					least = tried
				} else {
					*axis.weight -= step
				}
			}
		}
	}
}
