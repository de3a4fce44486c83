package line

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
)

// Logits are the network's output for a strip.
type Logits struct {
	frames [][]float64 // Outputs each
	gaps   []float64   // see Strip.gaps
	// Upright and InScript are the log-odds that the line is the right way up, and in the reader's script.
	Upright, InScript float64
}

// Forward runs the network along a strip.
func (r Reader) Forward(strip Strip) Logits {
	if strip.Width == 0 {
		return Logits{}
	}
	features := r.Network.Forward(strip.Pix)
	return r.LogitsOf(strip, r.head().Scores(features), r.Votes.Scores(features))
}

// LogitsOf takes what a head and the votes gave for a strip, frame after frame.
func (r Reader) LogitsOf(strip Strip, symbols, votes []float64) Logits {
	l := Logits{frames: slices.Collect(slices.Chunk(symbols, Outputs)), gaps: strip.gaps()}
	for vote := range slices.Chunk(votes, Votes) {
		l.Upright -= vote[0] / float64(len(l.frames))
		l.InScript += vote[1] / float64(len(l.frames))
	}
	if r.Script != language.Devanagari {
		l.InScript = -l.InScript
	}
	return l
}

// Probabilities returns the softmax of each frame.
func (l Logits) Probabilities(temperature float64) [][]float64 {
	const negligible = -12 // nats below the likeliest output
	all := slices.Collect(slices.Chunk(make([]float64, len(l.frames)*Outputs), Outputs))
	for i, logits := range l.frames {
		top := floats.Max(logits)
		for k, logit := range logits {
			if below := (logit - top) / temperature; below > negligible {
				all[i][k] = math.Exp(below)
			}
		}
		floats.Scale(1/floats.Sum(all[i]), all[i])
	}
	return all
}
