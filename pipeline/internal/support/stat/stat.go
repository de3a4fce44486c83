// Package stat has the order statistics by which the page stages ignore stray values.
package stat

import (
	"cmp"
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

// Histogram counts grey levels.
type Histogram [256]int

// Quantile returns the level that a share of the counts lie below, taking each bin to be evenly
// filled from half a level under its own to half a level over. It is zero if nothing was counted.
func (h *Histogram) Quantile(share float64) float64 {
	total, below := 0, 0
	for _, count := range h {
		total += count
	}
	wanted := share * float64(total)
	for level, count := range h {
		if count > 0 && wanted <= float64(below+count) {
			return float64(level) - 0.5 + (wanted-float64(below))/float64(count)
		}
		below += count
	}
	return 0
}
