package recognise

import "vachak/pipeline/internal/lang/language"

// Listed is what a model of another sort made of a glyph.
type Listed struct {
	Script  *language.Script
	Classes []string  // one that the script lacks is never read, and counts as junk
	Chances []float64 // of each class; nil for a blank
}

// Best is as Evidence.Best.
func (l Listed) Best(kinds language.Kind) Reading { return l.best(kinds, nil) }

// Taught is as Evidence.Taught.
func (l Listed) Taught(kinds language.Kind, votes Votes) Reading {
	return restrained(l.best(kinds, nil), l.best(kinds, votes))
}

func (l Listed) best(kinds language.Kind, votes Votes) (best Reading) {
	var asked, other float64
	for class, chance := range votes.weighed(l.Classes, l.Chances) {
		kind := l.Script.KindOf(l.Classes[class])
		if kind != 0 && kind&kinds == 0 {
			other += chance
			continue
		}
		if asked += chance; kind != 0 && chance > best.Confidence {
			best = Reading{l.Classes[class], chance}
		}
	}
	if asked > 0 {
		best.Confidence /= asked + otherKindOdds*other
	}
	return best
}
