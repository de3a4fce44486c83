// Package stat has the statistics that several stages share: quantiles, histograms, softmax and edit distance.
package stat

import (
	"cmp"
	"math"
	"slices"
)

// Quantile returns the value that a share of values lie below, or zero if there are none.
func Quantile[T cmp.Ordered](values []T, share float64) (value T) {
	if len(values) == 0 {
		return value
	}
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[min(int(share*float64(len(sorted))), len(sorted)-1)]
}

// Median returns the middle value, or zero if there are none.
func Median[T cmp.Ordered](values []T) T { return Quantile(values, 0.5) }

// Softmax turns logits into probabilities, in place. A logit of -Inf gets none.
func Softmax(logits []float64) {
	highest, sum := slices.Max(logits), 0.0
	for i, logit := range logits {
		logits[i] = math.Exp(logit - highest)
		sum += logits[i]
	}
	for i := range logits {
		logits[i] /= sum
	}
}

// Weighted is a sample whose values count unequally.
type Weighted []struct{ Value, Weight float64 }

// Add adds a value.
func (w *Weighted) Add(value, weight float64) {
	*w = append(*w, struct{ Value, Weight float64 }{value, weight})
}

// Quantile returns the value that a share of the weight lies below, or zero if there is none.
func (w Weighted) Quantile(share float64) float64 {
	slices.SortFunc(w, func(a, b struct{ Value, Weight float64 }) int { return cmp.Compare(a.Value, b.Value) })
	rest := 0.0
	for _, item := range w {
		rest += share * item.Weight
	}
	for i, item := range w {
		if rest -= item.Weight; rest < 0 || i == len(w)-1 {
			return item.Value
		}
	}
	return 0
}
