package line

import (
	"cmp"
	"math"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
)

const (
	beamWidth      = 20
	beamDepth      = 1e-5 // the least share of the best prefix's belief that another may have
	mostCandidates = 6    // symbols at one place
	// leastChance is what the network must give a symbol for the search to consider it. So the
	// language chooses among things that were seen, and cannot supply what was not.
	leastChance = 2e-3
)

// Weights say how much the language counts beside the ink. They are fitted on held-out lines.
type Weights struct {
	Temperature float64 // divides the network's scores
	Language    float64 // of the language model's costs
	PerSymbol   float64 // nats given back for each symbol, lest the model favour short words
	Listed      float64 // nats for a word that is in the dictionary
}

// prefix is a run of symbols. Prefixes form a tree, so each run has one.
type prefix struct {
	before         *prefix
	child, sibling *prefix
	symbol         int // its index, or -1 at the root
	place          int // where it was first seen
	length         int
	grammar        orthography.State
	context        lexicon.Context
	cost           float64 // under the language model
	favour         float64 // the factor that the language gives to its chance

	endsInGap, endsInSymbol float64 // the chances of its alignments so far
	nextGap, nextSymbol     float64
}

func (p *prefix) seen() float64 { return p.endsInGap + p.endsInSymbol }

func (p *prefix) belief() float64 { return p.seen() * p.favour }

// searcher holds what the searches of one line need beside the chances.
type searcher struct {
	Weights
	lexicon.Lexicon
	script *language.Script

	blocks [][]prefix // the memory of the tree, which each search uses afresh
	used   int
}

func (s *searcher) place(p prefix) *prefix {
	const blockSize = 256
	if s.used == blockSize*len(s.blocks) {
		s.blocks = append(s.blocks, make([]prefix, blockSize))
	}
	placed := &s.blocks[s.used/blockSize][s.used%blockSize]
	*placed, s.used = p, s.used+1
	return placed
}

// search returns the likeliest well-formed runs of symbols, with the chance of each summed over its
// alignments (CTC prefix search). Their chances must be multiplied by e to the power of logScale.
// They last until the next search.
func (s *searcher) search(places [][]float64) (beam []*prefix, logScale float64) {
	s.used = 0
	beam = []*prefix{s.place(prefix{symbol: -1, favour: 1, endsInGap: 1})}
	var next []*prefix
	var candidates []int
	for place, chances := range places {
		next, candidates = next[:0], likeliest(candidates[:0], chances[1:])
		add := func(p *prefix, gap, symbol float64) {
			if p != nil && gap+symbol > 0 {
				if p.nextGap+p.nextSymbol == 0 {
					next = append(next, p)
				}
				p.nextGap, p.nextSymbol = p.nextGap+gap, p.nextSymbol+symbol
			}
		}
		for _, p := range beam {
			// A symbol that may not come here is passed over as a gap, at a price.
			add(p, p.seen()*max(chances[0], leastChance/10), 0)
			for _, symbol := range candidates {
				from := p.seen()
				if symbol == p.symbol {
					add(p, 0, p.endsInSymbol*chances[1+symbol])
					from = p.endsInGap
				}
				add(s.extend(p, symbol, place), 0, from*chances[1+symbol])
			}
		}
		var most float64
		for _, p := range next {
			most = max(most, p.nextGap+p.nextSymbol)
		}
		for _, p := range next {
			p.endsInGap, p.endsInSymbol, p.nextGap, p.nextSymbol = p.nextGap/most, p.nextSymbol/most, 0, 0
		}
		slices.SortStableFunc(next, func(a, b *prefix) int { return cmp.Compare(b.belief(), a.belief()) })
		for next[len(next)-1].belief() < beamDepth*next[0].belief() {
			next = next[:len(next)-1]
		}
		beam, logScale = append(beam[:0], next[:min(len(next), beamWidth)]...), logScale+math.Log(most)
	}
	return beam, logScale
}

// likeliest appends the symbols that are worth considering at one place.
func likeliest(symbols []int, chances []float64) []int {
	for symbol, chance := range chances {
		if chance >= leastChance {
			symbols = append(symbols, symbol)
		}
	}
	slices.SortStableFunc(symbols, func(a, b int) int { return cmp.Compare(chances[b], chances[a]) })
	return symbols[:min(len(symbols), mostCandidates)]
}

// extend returns the prefix that is p and then symbol, or nil if that is not well formed.
func (s *searcher) extend(p *prefix, symbol, place int) *prefix {
	for longer := p.child; longer != nil; longer = longer.sibling {
		if longer.symbol == symbol {
			return longer
		}
	}
	grammar, ok := p.grammar.Next(orthography.Symbols[symbol], s.script)
	if !ok {
		return nil
	}
	context, cost := s.Next(p.context, symbol)
	p.child = s.place(prefix{
		before: p, sibling: p.child, symbol: symbol, place: place, length: p.length + 1, grammar: grammar, context: context,
		cost: p.cost + cost, favour: p.favour * math.Exp(s.PerSymbol-s.Language*cost),
	})
	return p.child
}
