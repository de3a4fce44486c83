package classify

import (
	"math"
	"slices"
)

// Bayes takes each feature to be Gaussian within a class, and independent of the others.
type Bayes struct {
	Means, Precisions []float32 // a row for each class
	Offsets           []float32 // the log of the prior and of the Gaussians' heights
}

// TrainBayes adds floor to every variance, since many features never vary within a class.
func TrainBayes(set TrainingSet, floor float64) *Bayes {
	all, _ := set.flat()
	b := &Bayes{}
	for _, examples := range set.ByClass {
		means, variances := meansAndVariances(examples)
		offset := math.Log(float64(len(examples)) / float64(len(all)))
		for _, variance := range variances {
			b.Precisions = append(b.Precisions, float32(1/(variance+floor)))
			offset -= math.Log(2*math.Pi*(variance+floor)) / 2
		}
		b.Means, b.Offsets = append(b.Means, narrow(means)...), append(b.Offsets, float32(offset))
	}
	return b
}

// Scores gives the log of each class's joint density with x.
func (b *Bayes) Scores(x []int8) []float64 {
	scores := widen(b.Offsets)
	for class := range scores {
		means, precisions := b.Means[class*len(x):][:len(x)], b.Precisions[class*len(x):][:len(x)]
		for i, v := range x {
			gap := float64(float32(v) - means[i])
			scores[class] -= gap * gap * float64(precisions[i]) / 2
		}
	}
	return scores
}

// Validate checks a classifier that came from a file.
func (b *Bayes) Validate(classes, features int) error {
	if len(b.Offsets) != classes || len(b.Means) != classes*features || len(b.Precisions) != len(b.Means) ||
		!finite(b.Means, b.Precisions, b.Offsets) || slices.Min(b.Precisions) <= 0 {
		return errMisshapen
	}
	return nil
}
