package network

import (
	"fmt"

	"vachak/pipeline/internal/quant"
)

// gainBits is the binary point of Layer.Gain.
const gainBits = 30

// Network is a quantized network. All its arithmetic is in integers, so every processor agrees.
type Network struct {
	Height int // of the input
	Layers []Layer
}

// Layer gives each output (Weights·patch + Bias) × Gain, clipped to 0 and quant.Max.
type Layer struct {
	Shape
	Weights quant.Matrix
	Bias    []int32
	Gain    []int32
}

// Validate checks a network that came from a file against its smallest input. Its output must be
// one row of feature vectors; Validate returns their number and their length.
func (n *Network) Validate(input Size, channels int) (frames, features int, err error) {
	if n == nil || n.Height != input.Y {
		return 0, 0, fmt.Errorf("there is no network for pictures %d pixels high", input.Y)
	}
	shapes := make([]Shape, len(n.Layers))
	for i, layer := range n.Layers {
		shapes[i] = layer.Shape
		if layer.Weights.Validate(layer.patchLength()) != nil || layer.Weights.Rows() != layer.Outputs ||
			len(layer.Bias) != layer.Outputs || len(layer.Gain) != layer.Outputs {
			return 0, 0, fmt.Errorf("layer %d has the wrong number of weights", i+1)
		}
	}
	size, err := outputOf(input, channels, shapes)
	if err != nil {
		return 0, 0, err
	}
	if size.Y != 1 {
		return 0, 0, fmt.Errorf("the network ends in %d rows, not one", size.Y)
	}
	return size.X, shapes[len(shapes)-1].Outputs, nil
}

// Forward maps an input of values from 0 to quant.Max to the last layer's, which are in that range too.
func (n *Network) Forward(input []int8) []int8 {
	size := Size{n.Height, len(input) / n.Height / n.Layers[0].Inputs}
	for _, layer := range n.Layers {
		sums := make([]int32, layer.Outputs)
		input = convolve(layer.Shape, input, size, func(out, patch []int8) {
			layer.Weights.MulVec(sums, patch)
			bias, gain := layer.Bias[:len(sums)], layer.Gain[:len(sums)]
			for c, sum := range sums {
				scaled := (int64(sum+bias[c])*int64(gain[c]) + 1<<(gainBits-1)) >> gainBits
				out[c] = int8(min(scaled&^(scaled>>63), quant.Max)) // a branch on the sign would be mispredicted half the time
			}
		})
		size = layer.output(size)
	}
	return input
}
