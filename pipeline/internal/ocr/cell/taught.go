package cell

// A writer's marks are taught symbol by symbol, so that a corrected 37 also helps with 7 and 3½.

import (
	"image"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/ocr/recognise"
)

// symbolInfluence was chosen on exam-covers. It is less than a glyph's, since symbols lie closer together.
var symbolInfluence = recognise.Influence{Vote: 4, Reach: 1.1}

// symbolPeak is the frame in which the network saw one symbol best.
type symbolPeak struct {
	at      recognise.Point
	chances []float64 // of each of Symbols
}

// symbolPeaks returns the symbols in a cell, from the left.
func (r *Reader) symbolPeaks(view View) (seen []symbolPeak) {
	var peaks [][]int8
	last, highest := 0, 0.0
	for _, features := range r.Frames(view.stripOf(view.Inner)) {
		logits := r.Head.Scores(features)
		symbol := floats.MaxIdx(logits)
		switch lead := logits[symbol] - logits[0]; {
		case symbol == 0:
		case symbol != last:
			peaks, highest = append(peaks, features), lead
		case lead > highest:
			peaks[len(peaks)-1], highest = features, lead
		}
		last = symbol
	}
	for _, features := range peaks {
		scored := r.Judge.Score(features)
		seen = append(seen, symbolPeak{scored.Point(features), scored.Probabilities(r.Judge.Trust, nil)})
	}
	return seen
}

// spelt returns the symbols of a legible value, or "" unless it can be written with that many.
func spelt(value string, count int) string {
	symbols := strings.ReplaceAll(value, ".5", "h")
	if strings.Contains(symbols, Illegible) || MarkValue(symbols) != value {
		return ""
	}
	bareHalves := strings.ReplaceAll("+"+symbols, "+0h", "+h")[1:]
	for _, spelling := range []string{symbols, bareHalves} {
		if len(spelling) == count {
			return spelling
		}
	}
	return ""
}

// Exemplars makes a cell an example of each symbol of its value. There are none if the network finds
// another number of symbols, since it is then not known which is which.
func (r *Reader) Exemplars(picture image.Image, inner image.Rectangle, value string) (exemplars []recognise.Exemplar) {
	seen := r.symbolPeaks(NewView(picture, inner))
	for i, symbol := range spelt(value, len(seen)) {
		exemplars = append(exemplars, recognise.NewExemplar(string(symbol), seen[i].at, seen[i].chances, strings.IndexRune(Symbols, symbol)))
	}
	return exemplars
}

// TaughtMark is Mark with a writer's examples weighed in. They only share out the chance among
// readings with as many symbols, and leave a blank or an illegible cell as it is.
func (e Ensemble) TaughtMark(picture image.Image, inner image.Rectangle, exemplars recognise.Exemplars) []Guess {
	return e.TaughtMarkIn(NewView(picture, inner), exemplars)
}

// TaughtMarkIn is TaughtMark for a caller that has the view already.
func (e Ensemble) TaughtMarkIn(view View, exemplars recognise.Exemplars) []Guess {
	own := e.Mark(view)
	if exemplars.Empty() || own[0].Value == "" || own[0].Value == Illegible {
		return own
	}
	var votes []recognise.Votes
	for _, symbol := range e.symbolPeaks(view) {
		votes = append(votes, exemplars.Votes(symbol.at, symbolInfluence))
	}
	return capped(own, voted(own, votes))
}

// voted returns the chance of each value after the votes on each symbol.
func voted(own []Guess, votes []recognise.Votes) map[string]float64 {
	const unlisted = leastChance / 4 // the chance of a reading that only the examples suggest
	chances, likeliest := chancesOf(own), spelt(own[0].Value, len(votes))
	for i := range likeliest {
		for symbol := range votes[i] {
			if value := MarkValue(likeliest[:i] + symbol + likeliest[i+1:]); value != Illegible && chances[value] == 0 {
				chances[value] = unlisted
			}
		}
	}
	var before, after float64
	var alike []string
	for _, value := range slices.Sorted(maps.Keys(chances)) {
		if symbols := spelt(value, len(votes)); symbols != "" {
			before, alike = before+chances[value], append(alike, value)
			for i, symbol := range symbols {
				chances[value] *= math.Exp(votes[i][string(symbol)])
			}
			after += chances[value]
		}
	}
	for _, value := range alike {
		chances[value] *= before / after
	}
	return chances
}

// capped joins the models' own guesses and the chances after votes. A reading that only the
// examples favour is left in doubt, and they raise none above recognise.TaughtCeiling.
func capped(own []Guess, taught map[string]float64) []Guess {
	first, favourite := own[0], ranked(taught)[0]
	if favourite.Value == "" || favourite.Value == Illegible {
		return own
	}
	if favourite.Value != first.Value {
		chance := min(favourite.Confidence, disputed)
		return []Guess{{favourite.Value, chance}, {first.Value, min(chance, 1-chance)}}
	}
	weight := recognise.TaughtWeight
	if gain := favourite.Confidence - first.Confidence; gain > 0 {
		if first.Value == "x" {
			return own // a strike's chance is added to a blank's, and the two could pass the ceiling
		}
		weight = min(weight, max(recognise.TaughtCeiling-first.Confidence, 0)/gain)
	}
	mixed := chancesOf(own)
	for value, chance := range taught {
		mixed[value] += weight * (chance - mixed[value])
	}
	return ranked(mixed)
}
