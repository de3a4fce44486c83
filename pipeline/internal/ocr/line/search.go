package line

import (
	"math"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/ctc"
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

// spelling is what the language knows of a run of symbols.
type spelling struct {
	grammar orthography.State
	context lexicon.Context
	cost    float64 // under the language model
}

type prefix = ctc.Prefix[spelling]

// searcher holds what the searches of one line need beside the chances.
type searcher struct {
	Weights
	lexicon.Lexicon
	script *language.Script
	beam   ctc.Search[spelling]
}

// search returns the likeliest well-formed runs of symbols, as ctc.Search.Run does.
func (s *searcher) search(places [][]float64) (beam []*prefix, logScale float64) {
	if s.beam.Extend == nil {
		s.beam = ctc.Search[spelling]{
			BeamWidth: beamWidth, BeamDepth: beamDepth, MaxCandidates: mostCandidates,
			MinProbability: leastChance, MinBlank: leastChance / 10, Extend: s.extend,
		}
	}
	return s.beam.Run(places)
}

// extend weighs one more symbol by the language model, and refuses one that is not well formed.
func (s *searcher) extend(before spelling, symbol int) (next spelling, weight float64, ok bool) {
	grammar, ok := before.grammar.Next(orthography.Symbols[symbol], s.script)
	if !ok {
		return spelling{}, 0, false
	}
	context, cost := s.Next(before.context, symbol)
	return spelling{grammar, context, before.cost + cost}, math.Exp(s.PerSymbol - s.Language*cost), true
}
