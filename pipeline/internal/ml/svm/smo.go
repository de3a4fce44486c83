package svm

import (
	"math"
)

// Solve finds the dual weights and bias of a two-class soft-margin SVM by sequential minimal
// optimisation, choosing each pair by second-order gain (Fan, Chen and Lin, 2005). Signs are ±1, and
// row returns one row of the kernel with that diagonal. Each weight already carries its sign.
func Solve(signs, diagonal []float64, cost float64, row func(i int) []float32) (weights []float64, bias float64) {
	const (
		tolerance = 1e-3  // the violation of optimality at which it stops, as in LIBSVM
		flattest  = 1e-12 // the least curvature, which keeps a step finite
	)
	n := len(signs)
	weights = make([]float64, n)
	// residual[i] is the bias that would put example i exactly on its margin.
	residual := append([]float64(nil), signs...)
	upper := func(i int) float64 { return max(signs[i]*cost, 0) }
	lower := func(i int) float64 { return min(signs[i]*cost, 0) }
	var highest, lowest float64
	for range max(100*n, 10000) {
		rising := -1
		highest, lowest = math.Inf(-1), math.Inf(1)
		for i, r := range residual {
			if r > highest && weights[i] < upper(i) {
				rising, highest = i, r
			}
		}
		risingRow, falling, bestGain, step := row(rising), -1, 0.0, 0.0
		for j, r := range residual {
			if weights[j] <= lower(j) {
				continue
			}
			lowest = min(lowest, r)
			curvature := max(diagonal[rising]+diagonal[j]-2*float64(risingRow[j]), flattest)
			if gap := highest - r; gap > 0 && gap*gap/curvature > bestGain {
				falling, bestGain, step = j, gap*gap/curvature, gap/curvature
			}
		}
		if highest-lowest < tolerance || falling < 0 {
			break
		}
		step = min(step, upper(rising)-weights[rising], weights[falling]-lower(falling))
		weights[rising] += step
		weights[falling] -= step
		for k, v := range row(falling) {
			residual[k] -= step * float64(risingRow[k]-v)
		}
	}
	return weights, (highest + lowest) / 2
}
