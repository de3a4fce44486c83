package classify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
)

type matrix = blas32.General

func newMatrix(rows, cols int) matrix { return asMatrix(make([]float32, rows*cols), cols) }

func asMatrix(values []float32, cols int) matrix {
	return matrix{Rows: len(values) / cols, Cols: cols, Stride: cols, Data: values}
}

func rowOf(m matrix, i int) []float32 { return m.Data[i*m.Stride:][:m.Cols] }

// withoutLast is a view that leaves out the last column.
func withoutLast(m matrix) matrix {
	m.Cols--
	return m
}

// addOutputs adds to out what a layer, with a row of weights for each unit, makes of each row of in.
func addOutputs(out, in, weights matrix) {
	blas32.Gemm(blas.NoTrans, blas.Trans, 1, in, weights, 1, out)
}

// addWeightSlopes and inputSlopes take the slopes of the loss back through addOutputs.
func addWeightSlopes(weights, slopes, in matrix) {
	blas32.Gemm(blas.Trans, blas.NoTrans, 1, slopes, in, 1, weights)
}

func inputSlopes(slopes, weights matrix) matrix {
	in := newMatrix(slopes.Rows, weights.Cols)
	blas32.Gemm(blas.NoTrans, blas.NoTrans, 1, slopes, weights, 1, in)
	return in
}

func dot(a, b []float32) float32 {
	return blas32.Dot(blas32.Vector{N: len(a), Inc: 1, Data: a}, blas32.Vector{N: len(b), Inc: 1, Data: b})
}

func addScaled(dst []float32, scale float32, values []float32) {
	blas32.Axpy(scale, blas32.Vector{N: len(dst), Inc: 1, Data: values}, blas32.Vector{N: len(dst), Inc: 1, Data: dst})
}

// softmax turns scores into probabilities, in place.
func softmax(scores []float32) {
	// Anything less likely would become a denormal number, which is very slow to multiply.
	const leastLogOdds = -30
	highest, total := slices.Max(scores), float32(0)
	for i, score := range scores {
		scores[i] = float32(math.Exp(float64(max(score-highest, leastLogOdds))))
		total += scores[i]
	}
	for i := range scores {
		scores[i] /= total
	}
}
