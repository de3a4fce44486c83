package network

import (
	"errors"
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// Head gives scores from the features of one place along a row.
type Head struct {
	Weights     quant.Matrix
	Scale, Bias []float32
}

// Add quantizes count of the fitted head's scores, from first on, and appends them. One step of a
// feature is worth featureStep.
func (h *Head) Add(fitted FloatLayer, first, count int, featureStep float32) {
	h.Weights.Cols, h.Bias = fitted.Inputs, append(h.Bias, fitted.Bias[first:first+count]...)
	for row := range slices.Chunk(fitted.Weights[first*fitted.Inputs:][:count*fitted.Inputs], fitted.Inputs) {
		weights, scale := quant.Symmetric(row)
		h.Weights.Values, h.Scale = append(h.Weights.Values, weights...), append(h.Scale, scale*featureStep)
	}
}

// Scores returns the log-odds of each output, for each of one or more places in turn.
func (h Head) Scores(features []int8) []float64 {
	sums, scores := make([]int32, len(h.Bias)), make([]float64, 0, len(features)/h.Weights.Cols*len(h.Bias))
	for place := range slices.Chunk(features, h.Weights.Cols) {
		h.Weights.MulVec(sums, place)
		for i, sum := range sums {
			scores = append(scores, float64(float32(sum)*h.Scale[i])+float64(h.Bias[i]))
		}
	}
	return scores
}

// Validate checks a head that came from a file.
func (h Head) Validate(features, outputs int) error {
	if err := h.Weights.Validate(features); err != nil {
		return err
	}
	if h.Weights.Rows() != outputs || len(h.Scale) != outputs || len(h.Bias) != outputs {
		return errors.New("it scores the wrong number of symbols")
	}
	return nil
}

// Dequantize undoes Add, for features of which one step is worth featureStep.
func (h Head) Dequantize(featureStep float32) FloatLayer {
	fitted := FloatLayer{Shape: Shape{Inputs: h.Weights.Cols}, Bias: slices.Clone(h.Bias)}
	for row, scale := range h.Scale {
		fitted.Weights = append(fitted.Weights, quant.Floats(h.Weights.Row(row), scale/featureStep)...)
	}
	return fitted
}
