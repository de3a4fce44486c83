package quant

import (
	"fmt"
	"math"
)

// Max is the greatest magnitude of a quantized value.
const Max = 127

// Matrix is int8 values in rows.
type Matrix struct {
	Cols   int
	Values []int8
}

// Rows returns the number of rows.
func (m Matrix) Rows() int { return len(m.Values) / m.Cols }

// Row returns one row, not a copy.
func (m Matrix) Row(i int) []int8 { return m.Values[i*m.Cols:][:m.Cols] }

// Validate checks a matrix that came from a file against the width that it should have.
func (m Matrix) Validate(cols int) error {
	if cols <= 0 || m.Cols != cols || len(m.Values) == 0 || len(m.Values)%cols != 0 {
		return fmt.Errorf("%d values in rows of %d, where rows of %d are needed", len(m.Values), m.Cols, cols)
	}
	return nil
}

// MulVec sets dst[i] to the dot product of row i and x, whose values must be from 0 to Max.
func (m Matrix) MulVec(dst []int32, x []int8) { m.mulVec(fastest, dst, x) }

func (m Matrix) mulVec(k kernels, dst []int32, x []int8) {
	dst, x = dst[:m.Rows()], x[:m.Cols]
	done := 0
	if m.Cols%vectorBytes == 0 && len(dst) >= rowsAtOnce {
		done = len(dst) - len(dst)%rowsAtOnce
		k.mulVec(dst[:done], m.Values, x)
	}
	mulVecGo(dst[done:], m.Values[done*m.Cols:], x)
}

// Dot returns the dot product of two vectors of one length.
func Dot(a, b []int8) int32 {
	var sum int32
	b = b[:len(a)]
	for i, v := range a {
		sum += int32(v) * int32(b[i])
	}
	return sum
}

// Symmetric quantizes values so that the largest becomes ±Max. Each is about scale times its result.
func Symmetric(values []float32) (quantized []int8, scale float32) {
	for _, v := range values {
		scale = max(scale, v/Max, -v/Max)
	}
	if scale == 0 {
		scale = 1
	}
	return Round(values, scale), scale
}

// Round quantizes values in steps of scale, clipping at ±Max.
func Round(values []float32, scale float32) []int8 {
	out := make([]int8, len(values))
	for i, v := range values {
		out[i] = int8(min(max(math.Round(float64(v/scale)), -Max), Max))
	}
	return out
}

// Floats returns each value times scale.
func Floats(values []int8, scale float32) []float32 {
	out := make([]float32, len(values))
	for i, v := range values {
		out[i] = float32(v) * scale
	}
	return out
}
