package network

import (
	"fmt"
	"slices"
	"sync"

	"vachak/pipeline/internal/ml/quant"
)

// Network is a quantized network. All its arithmetic is in integers, so every processor agrees.
type Network struct {
	Height int // of the input
	Layers []Layer

	prepare sync.Once
	stages  []stage
}

// Layer gives each output (Weights·patch + Skip×input + Bias) × Gain, clipped to 0 and quant.Max.
type Layer struct {
	Shape
	Weights quant.Matrix
	Bias    []int32
	Gain    []int32
	Skip    []int32 // only in a residual layer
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
			len(layer.Bias) != layer.Outputs || len(layer.Gain) != layer.Outputs || layer.Residual && len(layer.Skip) != layer.Outputs {
			return 0, 0, fmt.Errorf("layer %d has the wrong number of weights", i+1)
		}
		if slices.Min(layer.Gain) < 0 {
			return 0, 0, fmt.Errorf("layer %d has a negative gain", i+1)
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
