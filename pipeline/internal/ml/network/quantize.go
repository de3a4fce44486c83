package network

import (
	"math"
	"slices"

	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/support/parallel"
)

// Quantize returns the int8 network, and what one step of its output is worth. Weights get a scale
// for each output channel. Each layer's range is set by the examples: it holds the whole of 19 in 20.
func (f *Float) Quantize(examples [][]int8) (*Network, float32) {
	peaks := make([][]float32, len(f.Layers))
	for i := range peaks {
		peaks[i] = make([]float32, len(examples))
	}
	parallel.For(len(examples), func(e int) {
		for i, maps := range f.activations(examples[e]) {
			peaks[i][e] = slices.Max(maps)
		}
	})
	n, inputStep := &Network{Height: f.Height}, float32(1.0/quant.Max)
	for i, layer := range f.Layers {
		slices.Sort(peaks[i])
		outputStep := max(peaks[i][len(examples)*19/20], 1e-6) / quant.Max
		n.Layers = append(n.Layers, layer.quantize(inputStep, outputStep))
		inputStep = outputStep
	}
	return n, inputStep
}

func (l FloatLayer) quantize(inputStep, outputStep float32) Layer {
	out := Layer{Shape: l.Shape, Weights: quant.Matrix{Cols: l.patchLength()}}
	for c, weights := range slices.Collect(slices.Chunk(l.Weights, l.patchLength())) {
		// A channel whose weights have decayed to nothing must still carry its bias within 32 bits.
		_, weightStep := quant.Symmetric(weights)
		weightStep = min(max(weightStep, 1e-5*outputStep/inputStep), outputStep/inputStep)
		if l.Residual {
			const largestSkip = 1 << 20 // keeps the sums within 32 bits
			skip := min(max(math.Floor(1/float64(weightStep)), 1), largestSkip)
			out.Skip, weightStep = append(out.Skip, int32(skip)), float32(1/skip)
		}
		sumStep := float64(weightStep * inputStep)
		out.Weights.Values = append(out.Weights.Values, quant.Round(weights, weightStep)...)
		out.Bias = append(out.Bias, int32(math.Round(float64(l.Bias[c])/sumStep)))
		out.Gain = append(out.Gain, int32(math.Round(sumStep/float64(outputStep)*(1<<quant.GainBits))))
	}
	return out
}

// Dequantize undoes Quantize, but for its rounding, so that a shipped network can be trained further.
// It also returns what one step of the int8 output is worth in the float network.
func (n *Network) Dequantize() (*Float, float32) {
	const usualStep = 8.0 / quant.Max // about that of a batch-normalised layer
	f, inputStep := &Float{Height: n.Height}, 1.0/quant.Max
	for _, l := range n.Layers {
		outputStep := usualStep
		if l.Residual { // the input must pass through unscaled
			outputStep = inputStep / (float64(l.Skip[0]) * float64(l.Gain[0]) / (1 << quant.GainBits))
		}
		layer := FloatLayer{Shape: l.Shape}
		for c, gain := range l.Gain {
			sumStep := float64(gain) / (1 << quant.GainBits) * outputStep
			layer.Weights = append(layer.Weights, quant.Floats(l.Weights.Row(c), float32(sumStep/inputStep))...)
			layer.Bias = append(layer.Bias, float32(float64(l.Bias[c])*sumStep))
		}
		f.Layers, inputStep = append(f.Layers, layer), outputStep
	}
	return f, float32(inputStep)
}
