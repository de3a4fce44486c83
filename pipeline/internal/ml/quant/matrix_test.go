package quant

import (
	"math"
	"testing"
)

func TestSymmetricIsWithinHalfAStep(t *testing.T) {
	values := []float32{-3, 0.01, 0, 2.5, 1.234}
	quantized, scale := Symmetric(values)
	for i, back := range Floats(quantized, scale) {
		if math.Abs(float64(back-values[i])) > float64(scale)/2 || quantized[0] != -Max {
			t.Errorf("%v came back as %v", values[i], back)
		}
	}
}
