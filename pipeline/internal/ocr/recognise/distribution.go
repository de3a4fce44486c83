package recognise

import "vachak/pipeline/internal/lang/language"

// Distribution is what a model of another sort made of a glyph.
type Distribution struct {
	Script        *language.Script
	Classes       []string  // one that the script lacks is never read, and counts as junk
	Probabilities []float64 // of each class; nil for a blank
}

// Best is as Evidence.Best.
func (l Distribution) Best(kinds language.Kind) Prediction { return l.best(kinds, nil) }

// Taught is as Evidence.Taught.
func (l Distribution) Taught(kinds language.Kind, votes Votes) Prediction {
	return capped(l.best(kinds, nil), l.best(kinds, votes))
}

func (l Distribution) best(kinds language.Kind, votes Votes) (best Prediction) {
	var asked, other float64
	for class, chance := range votes.weighed(l.Classes, l.Probabilities) {
		kind := l.Script.KindOf(l.Classes[class])
		if kind != 0 && kind&kinds == 0 {
			other += chance
			continue
		}
		if asked += chance; kind != 0 && chance > best.Confidence {
			best = Prediction{l.Classes[class], chance}
		}
	}
	if asked > 0 {
		best.Confidence /= asked + otherKindPrior*other
	}
	return best
}
