package quant

import (
	"errors"
	"slices"
)

// Points is a set of int8 vectors, kept with their squared lengths so that one product gives all distances.
type Points struct {
	Rows  Matrix
	Norms []int32
}

// NewPoints copies one or more vectors of one length.
func NewPoints(vectors [][]int8) Points {
	points := Points{Rows: Matrix{Cols: len(vectors[0]), Values: slices.Concat(vectors...)}}
	for _, v := range vectors {
		points.Norms = append(points.Norms, Dot(v, v))
	}
	return points
}

// SquaredDistances returns that from x to each point.
func (p Points) SquaredDistances(x []int8) []int32 {
	distances, norm := make([]int32, len(p.Norms)), Dot(x, x)
	p.Rows.MulVec(distances, x)
	for i, product := range distances {
		distances[i] = norm + p.Norms[i] - 2*product
	}
	return distances
}

// Validate checks points that came from a file.
func (p Points) Validate(features int) error {
	if err := p.Rows.Validate(features); err != nil {
		return err
	}
	if len(p.Norms) != p.Rows.Rows() {
		return errors.New("the vectors and their lengths differ in number")
	}
	return nil
}
