package line

import (
	"math"

	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/ctc"
)

const (
	beamWidth      = 24
	beamDepth      = 1e-5 // the least share of the best prefix's probability that another may have
	mostCandidates = 6    // symbols at one frame
	// leastProbability is what the network must give a symbol for the search to consider it. So the
	// language chooses among things that were seen, and cannot supply what was not.
	leastProbability = 2e-3
	// plainSpace is the probability of a space at which the line is cut before the search.
	plainSpace = 0.85
	// longestSegment is the most frames that are searched as one; no word is nearly so long.
	longestSegment = 200
)

// Weights say how much the language counts beside the ink. They are fitted on held-out lines.
type Weights struct {
	Temperature float64 // divides the network's logits
	Language    float64 // of the cost of a word's spelling
	PerSymbol   float64 // nats given back for each symbol, lest the model favour short words
	Listed      float64 // nats for a word that is in the dictionary
	Familiarity float64 // see lexicon.Model.Familiarity
	Affinity    float64 // see lexicon.Model.Affinity
}

func (w Weights) score(optical, spellingCost float64, symbols int) float64 {
	return optical - w.Language*spellingCost + w.PerSymbol*float64(symbols)
}

// Lattice is a line cut at its plain spaces, with the likely readings of each segment. Words chooses among them.
type Lattice struct {
	reader   Reader
	segments []segment
	inScript float64
}

// segment is the frames between two plain spaces.
type segment struct {
	from, to   int
	hypotheses []hypothesis // none if nothing well formed can be read there
}

// spelling is what the language knows of a run of symbols.
type spelling struct {
	grammar orthography.State
	context lexicon.Context
	cost    float64 // under the language model
}

// Search finds the likely readings of a line.
func (r Reader) Search(logits Logits) Lattice {
	beam := ctc.Search[spelling]{
		BeamWidth: beamWidth, BeamDepth: beamDepth, MaxCandidates: mostCandidates,
		MinProbability: leastProbability, MinBlank: leastProbability / 10, Extend: r.extend,
	}
	frames := logits.Probabilities(r.Weights.Temperature)
	doubtNarrowSpaces(frames, logits.gaps)
	lattice, start := Lattice{reader: r, inScript: logits.InScript}, 0
	for end := range len(frames) + 1 {
		if end < len(frames) && frames[end][spaceOutput] < plainSpace && end-start < longestSegment {
			continue
		}
		if end > start {
			prefixes, logScale := beam.Run(frames[start:end])
			lattice.segments = append(lattice.segments, segment{start, end, r.hypothesesOf(prefixes, logScale, end-start)})
		}
		start = end + 1
	}
	lattice.addLoneOnes()
	return lattice
}

// extend weighs one more symbol by the language model, and refuses one that is not well formed.
func (r Reader) extend(before spelling, symbol int) (next spelling, weight float64, ok bool) {
	grammar, ok := before.grammar.Next(orthography.Symbols[symbol], r.Script)
	if !ok {
		return spelling{}, 0, false
	}
	context, cost := r.Lexicon.Next(before.context, symbol)
	return spelling{grammar, context, before.cost + cost}, math.Exp(r.Weights.PerSymbol - r.Weights.Language*cost), true
}
