package recognise

// What a writer has taught is a second KNN beside the shipped classifiers. Each class gets the vote of
// its nearest taught example, which fades to nothing with distance, so other hands are hardly touched.
// Distances are relative to how far the two glyphs lie from the shipped examples: an odd glyph reaches
// further than a usual one, and no setting depends on the scale of one network's features.

import (
	"math"
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// Influence is the weight and reach of taught examples in one network's features.
type Influence struct {
	Vote  float64 // log-odds, at the most
	Reach float64 // the relative distance at which a vote is gone
}

// These were chosen on the validation writers of ne-nhcd.
var glyphInfluence = Influence{Vote: 10, Reach: 1.3}

const (
	fade              = 0.4  // the relative distance over which a vote fades
	suspectShare      = 0.25 // of its vote, for an example that the model reads otherwise, and so may be a slip
	corroboratingNear = 1.1  // relative distance within which another example of its class clears it
)

// Taught examples may be wrong, so they can raise a doubt but never end one.
const (
	// TaughtWeight is their share in the confidence of a reading that the model gave too.
	TaughtWeight = 0.5
	// TaughtCeiling is the most that they raise a confidence to. It is under what counts as sure.
	TaughtCeiling = 0.79
	// Disputed is the most confidence of a reading on which two models differ.
	Disputed = 0.55
)

// Point is a glyph or symbol among a network's features.
type Point struct {
	features []int8
	novelty  float64 // the distance to the nearest class of shipped examples
}

// Point places the features that were scored.
func (s Scores) Point(features []int8) Point {
	return Point{features, max(slices.Min(s.Distances), 1)}
}

func (p Point) distance(to Point) float64 {
	squared := quant.Dot(p.features, p.features) + quant.Dot(to.features, to.features) - 2*quant.Dot(p.features, to.features)
	return math.Sqrt(float64(squared) / (p.novelty * to.novelty))
}

// Exemplar is one taught example, as a point among a network's features.
type Exemplar struct {
	text    string
	at      Point
	suspect bool
}

// NewExemplar takes the model's chance of each class, and the index of text among them.
func NewExemplar(text string, at Point, chances []float64, class int) Exemplar {
	return Exemplar{text, at, slices.Max(chances) > chances[class]}
}

// Exemplars are all that one network has been taught. The zero value casts no votes.
type Exemplars struct{ all []Exemplar }

// NewExemplars clears each suspect example that another of its class bears out.
func NewExemplars(taught []Exemplar) Exemplars {
	all := slices.Clone(taught)
	for i, exemplar := range all {
		for k := 0; k < len(all) && all[i].suspect; k++ {
			all[i].suspect = k == i || all[k].text != exemplar.text || all[k].at.distance(exemplar.at) >= corroboratingNear
		}
	}
	return Exemplars{all}
}

// Empty reports whether nothing has been taught.
func (l Exemplars) Empty() bool { return len(l.all) == 0 }

// Votes are log-odds in favour of some texts.
type Votes map[string]float64

// Votes returns the votes of the examples that are near a point.
func (l Exemplars) Votes(at Point, influence Influence) Votes {
	votes := Votes{}
	for _, exemplar := range l.all {
		vote := influence.Vote * min((influence.Reach-at.distance(exemplar.at))/fade, 1)
		if exemplar.suspect {
			vote *= suspectShare
		}
		if vote > votes[exemplar.text] {
			votes[exemplar.text] = vote
		}
	}
	return votes
}

// weighed returns the chances of some classes after the votes, with the same sum.
func (v Votes) weighed(classes []string, chances []float64) []float64 {
	if len(v) == 0 {
		return chances
	}
	weighed := make([]float64, len(chances))
	var before, after float64
	for class, chance := range chances {
		weighed[class] = chance * math.Exp(v[classes[class]])
		before, after = before+chance, after+weighed[class]
	}
	for class := range weighed {
		weighed[class] *= before / max(after, math.SmallestNonzeroFloat64)
	}
	return weighed
}

// capped joins a model's own reading and the one that it gives after votes.
func capped(own, taught Prediction) Prediction {
	if taught.Text != own.Text {
		return Prediction{taught.Text, min(taught.Confidence, Disputed)}
	}
	mixed := own.Confidence + TaughtWeight*(taught.Confidence-own.Confidence)
	return Prediction{own.Text, min(mixed, max(own.Confidence, TaughtCeiling))}
}
