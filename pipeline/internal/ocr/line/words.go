package line

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
)

// leastClarity is the probability of each symbol, on average, below which a word is unreadable.
const leastClarity = 0.25

// Word is a word as read, with any punctuation that touches it.
type Word struct {
	Text       string  // NFC
	Confidence float64 // the estimated chance that its letters, signs and digits are right
	From, To   int     // columns of the strip
	Features   Features
}

// Words chooses a reading of each segment, in the light of its neighbours and of the numbers on
// the page's other lines.
func (l Lattice) Words(otherLines DigitEvidence) (words []Word) {
	for i, posteriors := range l.posteriors(otherLines) {
		s := l.segments[i]
		for _, word := range s.choose(posteriors) {
			word.From, word.To = (s.from+word.From)*FrameWidth, (s.from+word.To)*FrameWidth
			words = append(words, word)
		}
	}
	words = withStopsJoined(words)
	l.setConfidence(words)
	return words
}

// posteriors returns the probability of each hypothesis of each segment, by the forward-backward algorithm.
func (l Lattice) posteriors(otherLines DigitEvidence) [][]float64 {
	page, count := otherLines.Plus(l.DigitEvidence()), len(l.segments)
	forward, own, links := make([][]float64, count), make([][]float64, count), make([][][]float64, count)
	for i, s := range l.segments {
		others := page.minus(s.digitEvidence())
		bonuses := others.bonuses()
		for _, h := range s.hypotheses {
			nats := h.score - s.hypotheses[0].score + bonuses[h.digits] + l.affinityWithin(h)
			if h.loneOne {
				nats += others.loneOneBonus()
			}
			own[i] = append(own[i], math.Exp(nats))
		}
		if forward[i] = slices.Clone(own[i]); i > 0 && len(forward[i-1]) > 0 {
			links[i] = l.links(l.segments[i-1], s)
			for k, link := range links[i] {
				forward[i][k] *= floats.Dot(link, forward[i-1])
			}
		}
		floats.Scale(1/floats.Sum(forward[i]), forward[i])
	}
	var backward []float64 // for the segment after; nil where nothing links them
	for i := count - 1; i >= 0; i-- {
		if backward == nil {
			backward = slices.Repeat([]float64{1}, len(own[i]))
		}
		floats.Mul(forward[i], backward)
		floats.Scale(1/floats.Sum(forward[i]), forward[i])
		after := backward
		if backward = nil; len(links[i]) > 0 {
			backward = make([]float64, len(own[i-1]))
			for k, link := range links[i] {
				floats.AddScaled(backward, own[i][k]*after[k], link)
			}
			floats.Scale(1/floats.Sum(backward), backward)
		}
	}
	return forward
}

// links returns, for each hypothesis of a segment, how well it follows each of the segment before.
func (l Lattice) links(before, after segment) [][]float64 {
	links := make([][]float64, len(after.hypotheses))
	for k, second := range after.hypotheses {
		links[k] = make([]float64, len(before.hypotheses))
		for j, first := range before.hypotheses {
			if links[k][j] = 1; len(first.tokens) > 0 && len(second.tokens) > 0 {
				links[k][j] = math.Exp(l.affinity(first.tokens[len(first.tokens)-1], second.tokens[0]))
			}
		}
	}
	return links
}

func (l Lattice) affinityWithin(h hypothesis) (nats float64) {
	for i := 1; i < len(h.tokens); i++ {
		nats += l.affinity(h.tokens[i-1], h.tokens[i])
	}
	return nats
}

func (l Lattice) affinity(before, token string) float64 {
	weight := l.reader.Weights.Affinity
	// A danda is a 1 to the eye, so there the ink has nothing to weigh against the language.
	if token == lexicon.Stop || token == lexicon.Number {
		weight = 1
	}
	return weight * l.reader.Lexicon.Affinity(before, token)
}

// choose returns the words of the likeliest hypothesis.
func (s segment) choose(posteriors []float64) []Word {
	if len(s.hypotheses) == 0 {
		return []Word{{Text: language.Unreadable, To: s.to - s.from}}
	}
	best := s.hypotheses[floats.MaxIdx(posteriors)]
	features, words := featuresOf(best, s.hypotheses, posteriors), slices.Clone(best.words)
	for i := range words {
		if words[i].Features = features; features.Clarity() < leastClarity && features.Length > 1 {
			words[i].Text = language.Unreadable
		}
	}
	return words
}
