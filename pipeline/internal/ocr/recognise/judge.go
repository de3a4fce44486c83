package recognise

import (
	"errors"
	"math"
	"slices"

	"vachak/pipeline/internal/ml/classify"
)

// Judge chooses among classes by an SVM and a KNN together.
type Judge struct {
	Classes []string
	SVM     *classify.Int8SVM
	KNN     *classify.KNN
	Trust   Trust
}

// Trust turns the two opinions into log-odds. It is fitted on writers held out of training.
type Trust struct {
	Margin   float64 // for each unit of SVM margin
	Distance float64 // against each unit of KNN distance
}

// Opinion is what a judge's SVM and KNN make of one glyph.
type Opinion struct {
	Contest   classify.Contest
	Distances []float64
}

// Consider runs both classifiers.
func (j *Judge) Consider(features []int8) Opinion {
	return Opinion{j.SVM.Decide(features), j.KNN.Distances(features)}
}

// Probabilities shares a probability of 1 among the entered classes, or among all if entered is nil.
func (o Opinion) Probabilities(trust Trust, entered []bool) []float64 {
	if entered == nil {
		entered = slices.Repeat([]bool{true}, len(o.Distances))
	}
	return trust.Probabilities(o.Contest.Scores(entered), o.Distances)
}

// Probabilities joins each class's SVM score, which is -Inf if it is ruled out, and KNN distance.
func (t Trust) Probabilities(scores, distances []float64) []float64 {
	odds := make([]float64, len(scores))
	for class, score := range scores {
		odds[class] = score
		if !math.IsInf(score, -1) {
			odds[class] = t.Margin*score - t.Distance*distances[class]
		}
	}
	highest, sum := slices.Max(odds), 0.0
	for class, logOdds := range odds {
		odds[class] = math.Exp(logOdds - highest)
		sum += odds[class]
	}
	for class := range odds {
		odds[class] /= sum
	}
	return odds
}

// best returns the likeliest class and its probability.
func (j *Judge) best(features []int8) (string, float64) {
	p := j.Consider(features).Probabilities(j.Trust, nil)
	highest := slices.Max(p)
	return j.Classes[max(slices.Index(p, highest), 0)], highest
}

// Validate checks a judge that came from a file.
func (j *Judge) Validate(features int) error {
	if j == nil || j.SVM == nil || j.KNN == nil || len(j.Classes) < 2 {
		return errors.New("a classifier is missing")
	}
	return errors.Join(j.SVM.Validate(len(j.Classes), features), j.KNN.Validate(len(j.Classes), features))
}
