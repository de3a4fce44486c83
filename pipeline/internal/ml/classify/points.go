package classify

import (
	"errors"
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// Points is a set of int8 vectors, kept with their squared lengths so that one product gives all distances.
type Points struct {
	Rows  quant.Matrix
	Norms []int32
}

// NewPoints copies one or more vectors of one length.
func NewPoints(vectors [][]int8) Points {
	points := Points{Rows: quant.Matrix{Cols: len(vectors[0]), Values: slices.Concat(vectors...)}}
	for _, v := range vectors {
		points.Norms = append(points.Norms, quant.Dot(v, v))
	}
	return points
}

func (p Points) squaredDistances(x []int8) []int32 {
	distances, norm := make([]int32, len(p.Norms)), quant.Dot(x, x)
	p.Rows.MulVec(distances, x)
	for i, product := range distances {
		distances[i] = norm + p.Norms[i] - 2*product
	}
	return distances
}

func (p Points) validate(features int) error {
	if err := p.Rows.Validate(features); err != nil {
		return err
	}
	if len(p.Norms) != p.Rows.Rows() {
		return errors.New("the vectors and their lengths differ in number")
	}
	return nil
}
