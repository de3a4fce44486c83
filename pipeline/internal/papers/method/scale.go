package method

import (
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// scale brings each feature to the range from 0 to quant.Max, so that families can be joined.
type scale struct{ Lows, Gains []float32 }

func unchanged(length int) scale {
	return scale{make([]float32, length), slices.Repeat([]float32{1}, length)}
}

// fitScale spreads each feature's range in the examples over the whole scale.
func fitScale(examples []Example) scale {
	const leastRange = 1e-6 // below which a feature is taken as constant
	s, highs := scale{Lows: slices.Clone(examples[0].Features)}, slices.Clone(examples[0].Features)
	for _, example := range examples {
		for i, v := range example.Features {
			s.Lows[i], highs[i] = min(s.Lows[i], v), max(highs[i], v)
		}
	}
	s.Gains = make([]float32, len(highs))
	for i, high := range highs {
		if high-s.Lows[i] > leastRange {
			s.Gains[i] = quant.Max / (high - s.Lows[i])
		}
	}
	return s
}

func (s scale) apply(features []float32) []int8 {
	out := make([]int8, len(features))
	for i, v := range features {
		if scaled := (v - s.Lows[i]) * s.Gains[i]; scaled > 0 {
			out[i] = int8(min(scaled+0.5, quant.Max))
		}
	}
	return out
}
