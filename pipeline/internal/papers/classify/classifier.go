// Package classify has the classifiers of the papers that Vachak reproduces. No built-in model uses
// them: those use ml/svm and ml/knn.
package classify

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// Classifier is what every method of the papers is trained into. It is safe for concurrent use,
// and its exported fields are its stored form.
type Classifier interface {
	// Scores gives each class a finite number, and the greatest wins. Features run from 0 to quant.Max.
	Scores(x []int8) []float64
	// Validate checks a classifier that came from a file.
	Validate(classes, features int) error
}

// TrainingSet is what a Classifier is trained on. The same set gives the same classifier.
type TrainingSet struct {
	ByClass [][][]int8 // two or more classes, with at least one example each
	Seed    uint64
	// Progress, if set, may be called from many goroutines. Once it returns false, training ends
	// early, and what it returns is of no use.
	Progress func(done, total int) bool
}

var errMisshapen = errors.New("the classifier does not fit its features and classes")

func (s TrainingSet) goesOn(done, total int) bool {
	return s.Progress == nil || s.Progress(done, total)
}

func (s TrainingSet) rng() *rand.Rand { return rand.New(rand.NewPCG(s.Seed, 0)) }

func (s TrainingSet) flat() (examples [][]int8, classes []int) {
	for class, own := range s.ByClass {
		examples, classes = append(examples, own...), append(classes, slices.Repeat([]int{class}, len(own))...)
	}
	return examples, classes
}

// Spread returns the mean squared distance between two examples, and from one to the origin. They
// are the yardsticks for a kernel's width, whatever the features.
func (s TrainingSet) Spread() (spread, reach float64) {
	examples, _ := s.flat()
	means, variances := meansAndVariances(examples)
	for i, variance := range variances {
		spread, reach = spread+2*variance, reach+variance+means[i]*means[i]
	}
	return max(spread, 1), max(reach, 1)
}

func meansAndVariances(examples [][]int8) (means, variances []float64) {
	means, variances = make([]float64, len(examples[0])), make([]float64, len(examples[0]))
	for _, x := range examples {
		for i, v := range x {
			means[i] += float64(v)
			variances[i] += float64(v) * float64(v)
		}
	}
	n := float64(len(examples))
	for i := range means {
		means[i] /= n
		variances[i] = max(variances[i]/n-means[i]*means[i], 0)
	}
	return means, variances
}

// paddedLength rounds up to the width of quant's vector kernel, which is many times faster.
func paddedLength(features int) int { return (features + 31) &^ 31 }

func padded(x []int8) []int8 {
	out := make([]int8, paddedLength(len(x)))
	copy(out, x)
	return out
}

func paddedPoints(vectors [][]int8) quant.Points {
	all := make([][]int8, len(vectors))
	for i, v := range vectors {
		all[i] = padded(v)
	}
	return quant.NewPoints(all)
}

// someOf returns a run of the points, not a copy.
func someOf(p quant.Points, from, to int) quant.Points {
	return quant.Points{Rows: quant.Matrix{Cols: p.Rows.Cols, Values: p.Rows.Values[from*p.Rows.Cols : to*p.Rows.Cols]}, Norms: p.Norms[from:to]}
}

func finite(groups ...[]float32) bool {
	return !slices.ContainsFunc(slices.Concat(groups...), func(v float32) bool { return !(math.Abs(float64(v)) <= math.MaxFloat32) })
}

func widen(values []float32) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = float64(v)
	}
	return out
}

func narrow(values []float64) []float32 {
	out := make([]float32, len(values))
	for i, v := range values {
		out[i] = float32(v)
	}
	return out
}
