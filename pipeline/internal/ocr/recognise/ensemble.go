package recognise

import (
	"errors"
	"math"
	"slices"

	"vachak/pipeline/internal/ml/knn"
	"vachak/pipeline/internal/ml/svm"
	"vachak/pipeline/internal/support/stat"
)

// Ensemble chooses among classes by an SVM and a KNN together.
type Ensemble struct {
	Classes []string
	SVM     *svm.Int8
	KNN     *knn.KNN
	Trust   Calibration // so named in the model files
}

// Calibration turns an SVM margin and a KNN distance into a logit. It is fitted on writers held out of training.
type Calibration struct {
	Margin   float64 // for each unit of SVM margin
	Distance float64 // against each unit of KNN distance
}

// Scores is what an ensemble's SVM and KNN make of one glyph.
type Scores struct {
	Margins   svm.Margins
	Distances []float64
}

// Score runs both classifiers.
func (e *Ensemble) Score(features []int8) Scores {
	return Scores{e.SVM.Decide(features), e.KNN.Distances(features)}
}

// Probabilities shares a probability of 1 among the allowed classes, or among all if allowed is nil.
func (s Scores) Probabilities(calibration Calibration, allowed []bool) []float64 {
	if allowed == nil {
		allowed = slices.Repeat([]bool{true}, len(s.Distances))
	}
	return calibration.Probabilities(s.Margins.Scores(allowed), s.Distances)
}

// Probabilities joins each class's SVM score, which is -Inf if it is ruled out, and KNN distance.
func (t Calibration) Probabilities(scores, distances []float64) []float64 {
	logits := make([]float64, len(scores))
	for class, score := range scores {
		logits[class] = score
		if !math.IsInf(score, -1) {
			logits[class] = t.Margin*score - t.Distance*distances[class]
		}
	}
	stat.Softmax(logits)
	return logits
}

// best returns the likeliest class and its probability.
func (e *Ensemble) best(features []int8) (string, float64) {
	p := e.Score(features).Probabilities(e.Trust, nil)
	highest := slices.Max(p)
	return e.Classes[max(slices.Index(p, highest), 0)], highest
}

// Validate checks an ensemble that came from a file.
func (e *Ensemble) Validate(features int) error {
	if e == nil || e.SVM == nil || e.KNN == nil || len(e.Classes) < 2 {
		return errors.New("a classifier is missing")
	}
	return errors.Join(e.SVM.Validate(len(e.Classes), features), e.KNN.Validate(len(e.Classes), features))
}
