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
	"gonum.org/v1/gonum/optimize"

	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/train/internal/lines"
)

const heldLines, lineRangeExamples = 1200, 60

// seenLine is a held-out line as the network sees it.
type seenLine struct {
	text  string
	sight line.Sight
	known lexicon.Lexicon
}

// LineReader makes the line reader of one script. How much the language counts, and what confidence
// means, are fitted on synthetic lines of held-out letters.
func LineReader(held *lines.Maker, float *network.Float, lexicons map[string]lexicon.Lexicon, report io.Writer) (*line.Reader, error) {
	if len(float.Head.Bias) != line.Outputs*(len(line.Scripts)+1) {
		return nil, errors.New("the network was not fitted on lines")
	}
	rng := rand.New(rand.NewPCG(1, 0))
	samples, strips := make([]lines.Sample, heldLines), make([][]int8, heldLines)
	for i := range samples {
		samples[i] = held.Make(rng, false)
		strips[i] = samples[i].Strip.Pix
	}
	net, featureStep := float.Quantize(strips[:lineRangeExamples])
	r := &line.Reader{Script: held.Script.Name, Network: net}
	r.Head.Add(float.Head, slices.Index(line.Scripts, held.Script)*line.Outputs, line.Outputs, featureStep)
	r.Head.Add(float.Head, len(line.Scripts)*line.Outputs, 1, featureStep)
	seen := make([]seenLine, len(samples))
	parallel.For(len(samples), func(i int) {
		seen[i] = seenLine{orthography.Logical(samples[i].Symbols, held.Script), r.Look(samples[i].Strip), lexicons[samples[i].Lang]}
	})
	r.Weights = line.Weights{Temperature: 1}
	byInk := characterError(r, seen)
	withLanguage := fitWeights(r, seen)
	fitTrust(r, seen)
	fmt.Fprintf(report, "%s lines, held out: %.2f%% character error by ink alone, %.2f%% with %+v; trust %.2f\n", r.Script, 100*byInk, 100*withLanguage, r.Weights, r.Trust)
	return r, nil
}

func readAll(r *line.Reader, seen []seenLine) [][]line.Word {
	read := make([][]line.Word, len(seen))
	parallel.For(len(seen), func(i int) { read[i] = r.Words(seen[i].sight, seen[i].known) })
	return read
}

func lettersOf(text string) []rune {
	return slices.DeleteFunc([]rune(text), func(r rune) bool { return r == ' ' || orthography.IsPunctuation(r) })
}

func characterError(r *line.Reader, seen []seenLine) float64 {
	var edits, characters int
	for i, words := range readAll(r, seen) {
		var read []rune
		for _, word := range words {
			read = append(read, lettersOf(word.Text)...)
		}
		label := lettersOf(seen[i].text)
		wrong, _ := stat.Align(label, read)
		edits, characters = edits+wrong, characters+len(label)
	}
	return float64(edits) / float64(characters)
}

// fitWeights moves one weight at a time while that helps, and returns the error that is left.
func fitWeights(r *line.Reader, seen []seenLine) float64 {
	// Synthetic lines would set these two wrongly: the network is surer of them than of a real hand,
	// and their words come from the dictionary, which lacks many real names and endings.
	const temperature, listed = 1.3, 1
	r.Weights = line.Weights{Temperature: temperature, Language: 0.32, PerSymbol: 1, Listed: listed}
	least := characterError(r, seen)
	for _, axis := range []struct {
		weight *float64
		step   float64
	}{{&r.Weights.Language, 0.08}, {&r.Weights.PerSymbol, 0.25}, {&r.Weights.Language, 0.04}} {
		for _, step := range []float64{axis.step, -axis.step} {
			for improved := true; improved; {
				*axis.weight += step
				tried := characterError(r, seen)
				if improved = tried < least; improved {
					least = tried
				} else {
					*axis.weight -= step
				}
			}
		}
	}
	return least
}

// fitTrust is a logistic regression of whether each word was read right.
func fitTrust(r *line.Reader, seen []seenLine) {
	const ridge = 0.5
	var clues []line.Trust
	var signs []float64
	for i, words := range readAll(r, seen) {
		labels := strings.Fields(seen[i].text)
		for _, word := range words {
			if letters := lettersOf(word.Text); len(letters) > 0 && !slices.Contains(letters, orthography.Unreadable) {
				clues, signs = append(clues, word.Clues.Vector()), append(signs, -1)
				if slices.ContainsFunc(labels, func(label string) bool { return slices.Equal(lettersOf(label), letters) }) {
					signs[len(signs)-1] = 1
				}
			}
		}
	}
	problem := optimize.Problem{
		Func: func(weights []float64) float64 {
			loss := ridge * floats.Dot(weights, weights) / 2
			for i, c := range clues {
				loss += math.Log1p(math.Exp(-signs[i] * floats.Dot(weights, c[:])))
			}
			return loss
		},
		Grad: func(slope, weights []float64) {
			floats.ScaleTo(slope, ridge, weights)
			for i, c := range clues {
				floats.AddScaled(slope, -signs[i]/(1+math.Exp(signs[i]*floats.Dot(weights, c[:]))), c[:])
			}
		},
	}
	if found, _ := optimize.Minimize(problem, r.Trust[:], nil, nil); found != nil {
		copy(r.Trust[:], found.X)
	}
}
