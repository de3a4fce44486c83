package line

import (
	"math"

	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/ctc"
)

// Spellings returns the probability of each likely text of a short strip, by the ink alone. The
// reader needs no lexicon.
func (r Reader) Spellings(strip Strip) map[string]float64 {
	beam := ctc.Search[orthography.State]{
		BeamWidth: 2 * beamWidth, BeamDepth: beamDepth, MaxCandidates: 2 * mostCandidates, MinProbability: leastProbability / 10,
		Extend: func(state orthography.State, symbol int) (orthography.State, float64, bool) {
			next, ok := state.Next(orthography.Symbols[symbol], r.Script)
			return next, 1, ok
		},
	}
	prefixes, logScale := beam.Run(r.Forward(strip).Probabilities(r.Weights.Temperature))
	spellings := map[string]float64{}
	for _, p := range prefixes {
		symbols := make([]rune, p.Length)
		for at := p; at.Before != nil; at = at.Before {
			symbols[at.Length-1] = orthography.Symbols[at.Symbol]
		}
		spellings[orthography.Logical(string(symbols), r.Script)] += p.Probability() * math.Exp(logScale)
	}
	return spellings
}
