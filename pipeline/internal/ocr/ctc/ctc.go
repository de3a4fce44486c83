// Package ctc decodes the output of a network trained by connectionist temporal classification.
//
// Such a network gives, for each frame along a line, the probability of each symbol and of a blank. A
// path through the frames spells a text once repeats are merged and blanks dropped, so many paths spell
// the same text. Prefix beam search sums them, and keeps only the likeliest prefixes at each frame.
package ctc

import (
	"cmp"
	"math"
	"slices"
)

// Search holds the limits of a search, and its memory. State is what a language model keeps for each
// prefix. A Search may be run many times, but not by two goroutines at once.
type Search[State any] struct {
	BeamWidth      int     // prefixes kept at each frame
	BeamDepth      float64 // the least share of the best prefix's weighted probability that another may have
	MaxCandidates  int     // symbols tried at one frame
	MinProbability float64 // of a symbol at one frame, for it to be tried
	MinBlank       float64 // a floor on the blank's probability, so that a symbol that Extend refuses can be passed over

	// Extend, if set, returns the state after one more symbol and the factor by which the language weighs
	// that symbol, or false if the symbol cannot come next. The empty prefix has the zero State.
	Extend func(state State, symbol int) (next State, weight float64, ok bool)

	blocks [][]Prefix[State] // the memory of the tree, which each run uses afresh
	used   int
}

// Prefix is a run of symbols. Prefixes form a tree, so each run has one.
type Prefix[State any] struct {
	Before *Prefix[State] // nil for the empty prefix
	Symbol int            // the last, counting from 0; -1 for the empty prefix
	Frame  int            // at which that symbol was first tried
	Length int
	State  State

	child, sibling *Prefix[State]
	weight         float64 // the product of Extend's factors

	endsInBlank, endsInSymbol float64 // the probabilities of its paths so far
	nextBlank, nextSymbol     float64
}

// Probability is the sum over the prefix's paths, by the network alone, in the scale that Run returned.
func (p *Prefix[State]) Probability() float64 { return p.endsInBlank + p.endsInSymbol }

func (p *Prefix[State]) weighted() float64 { return p.Probability() * p.weight }

// Run returns the likeliest texts, best first; none if no path survives. Each frame holds the probability
// of the blank and then of each symbol. To keep them from underflowing, the probabilities returned are
// divided by e to the power of logScale. The prefixes last until the next Run.
func (s *Search[State]) Run(frames [][]float64) (beam []*Prefix[State], logScale float64) {
	s.used = 0
	beam = []*Prefix[State]{s.store(Prefix[State]{Symbol: -1, weight: 1, endsInBlank: 1})}
	var next []*Prefix[State]
	var candidates []int
	add := func(p *Prefix[State], blank, symbol float64) {
		if p != nil && blank+symbol > 0 {
			if p.nextBlank+p.nextSymbol == 0 {
				next = append(next, p)
			}
			p.nextBlank, p.nextSymbol = p.nextBlank+blank, p.nextSymbol+symbol
		}
	}
	for at, frame := range frames {
		blank, symbols := max(frame[0], s.MinBlank), frame[1:]
		next, candidates = next[:0], s.likeliest(candidates[:0], symbols)
		for _, p := range beam {
			add(p, p.Probability()*blank, 0)
			for _, symbol := range candidates {
				from := p.Probability()
				if symbol == p.Symbol { // it is a second one only after a blank
					add(p, 0, p.endsInSymbol*symbols[symbol])
					from = p.endsInBlank
				}
				add(s.extended(p, symbol, at), 0, from*symbols[symbol])
			}
		}
		if len(next) == 0 {
			return nil, 0
		}
		logScale += math.Log(advance(next))
		beam = append(beam[:0], s.pruned(next)...)
	}
	return beam, logScale
}

// advance moves prefixes on to the next frame, and returns the scale that it divided their probabilities by.
func advance[State any](prefixes []*Prefix[State]) (scale float64) {
	for _, p := range prefixes {
		scale = max(scale, p.nextBlank+p.nextSymbol)
	}
	for _, p := range prefixes {
		p.endsInBlank, p.endsInSymbol, p.nextBlank, p.nextSymbol = p.nextBlank/scale, p.nextSymbol/scale, 0, 0
	}
	return scale
}

func (s *Search[State]) pruned(prefixes []*Prefix[State]) []*Prefix[State] {
	slices.SortStableFunc(prefixes, func(a, b *Prefix[State]) int { return cmp.Compare(b.weighted(), a.weighted()) })
	for prefixes[len(prefixes)-1].weighted() < s.BeamDepth*prefixes[0].weighted() {
		prefixes = prefixes[:len(prefixes)-1]
	}
	return prefixes[:min(len(prefixes), s.BeamWidth)]
}

// likeliest appends the symbols that are worth trying at one frame.
func (s *Search[State]) likeliest(symbols []int, probabilities []float64) []int {
	for symbol, probability := range probabilities {
		if probability >= s.MinProbability {
			symbols = append(symbols, symbol)
		}
	}
	slices.SortStableFunc(symbols, func(a, b int) int { return cmp.Compare(probabilities[b], probabilities[a]) })
	return symbols[:min(len(symbols), s.MaxCandidates)]
}

// extended returns the prefix that is p and then symbol, or nil if the language refuses it.
func (s *Search[State]) extended(p *Prefix[State], symbol, frame int) *Prefix[State] {
	for longer := p.child; longer != nil; longer = longer.sibling {
		if longer.Symbol == symbol {
			return longer
		}
	}
	state, weight, ok := p.State, 1.0, true
	if s.Extend != nil {
		state, weight, ok = s.Extend(p.State, symbol)
	}
	if !ok {
		return nil
	}
	p.child = s.store(Prefix[State]{
		Before: p, Symbol: symbol, Frame: frame, Length: p.Length + 1, State: state, sibling: p.child, weight: p.weight * weight,
	})
	return p.child
}

func (s *Search[State]) store(p Prefix[State]) *Prefix[State] {
	const blockSize = 128 // prefixes: most words and cells need no more
	if s.used == blockSize*len(s.blocks) {
		s.blocks = append(s.blocks, make([]Prefix[State], blockSize))
	}
	stored := &s.blocks[s.used/blockSize][s.used%blockSize]
	*stored, s.used = p, s.used+1
	return stored
}
