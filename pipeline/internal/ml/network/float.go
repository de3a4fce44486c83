package network

import (
	"encoding/json"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"

	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/quant"
)

// Float is a network as it was fitted. It takes inputs from 0 to 1.
type Float struct {
	Height  int             `json:"height"`
	Layers  []FloatLayer    `json:"layers"`
	Head    FloatLayer      `json:"head"` // the linear scores on top of the last layer, where the fitting keeps them
	History []modelfile.Run `json:"history"`
}

// FloatLayer has its weights in the order output, y, x, input.
type FloatLayer struct {
	Shape
	Weights []float32 `json:"weights"`
	Bias    []float32 `json:"bias"`
}

// ParseFloat reads the JSON that the fitting script writes, for inputs with that many channels.
func ParseFloat(data []byte, channels int) (*Float, error) {
	var f Float
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, err
	}
	shapes := make([]Shape, len(f.Layers))
	for i, layer := range f.Layers {
		shapes[i] = layer.Shape
		if len(layer.Weights) != layer.Outputs*layer.patchLength() || len(layer.Bias) != layer.Outputs {
			return nil, fmt.Errorf("layer %d has the wrong number of weights", i+1)
		}
	}
	_, err := outputOf(Size{f.Height, f.Height}, channels, shapes)
	return &f, err
}

// Forward returns the last layer's values for an input as Network.Forward takes it.
func (f *Float) Forward(input []int8) []float32 { return f.activations(input)[len(f.Layers)-1] }

func (f *Float) activations(input []int8) [][]float32 {
	all := make([][]float32, len(f.Layers))
	maps, size := quant.Floats(input, 1.0/quant.Max), Size{f.Height, len(input) / f.Height / f.Layers[0].Inputs}
	for i, layer := range f.Layers {
		weights := blas32.General{Rows: layer.Outputs, Cols: layer.patchLength(), Stride: layer.patchLength(), Data: layer.Weights}
		maps = convolve(layer.Shape, maps, size, func(out, patch []float32) {
			blas32.Gemv(blas.NoTrans, 1, weights, blas32.Vector{N: len(patch), Inc: 1, Data: patch}, 0, blas32.Vector{N: len(out), Inc: 1, Data: out})
			for c, bias := range layer.Bias {
				if layer.Residual {
					out[c] += patch[(len(patch)-layer.Inputs)/2+c]
				}
				out[c] = max(out[c]+bias, 0)
			}
		})
		all[i], size = maps, layer.output(size)
	}
	return all
}

// convolve hands unit each patch of the input, and the place for its outputs, then pools.
func convolve(s Shape, input []float32, in Size, unit func(out, patch []float32)) []float32 {
	size, patch := s.convolved(in), make([]float32, s.patchLength())
	output := make([]float32, size.Y*size.X*s.Outputs)
	for y := range size.Y {
		for x := range size.X {
			left, top := x*s.Stride.X-s.Pad.X, y*s.Stride.Y-s.Pad.Y
			clear(patch)
			for tap := range s.Kernel.Y * s.Kernel.X {
				row, column := top+tap/s.Kernel.X, left+tap%s.Kernel.X*s.tapSpacing()
				if row >= 0 && row < in.Y && column >= 0 && column < in.X {
					copy(patch[tap*s.Inputs:], input[(row*in.X+column)*s.Inputs:][:s.Inputs])
				}
			}
			unit(output[(y*size.X+x)*s.Outputs:][:s.Outputs], patch)
		}
	}
	return pool(output, size, s.Pool, s.Outputs)
}

// pool works in place, since each result lands no later than the first value that it reads.
func pool(maps []float32, in, block Size, channels int) []float32 {
	if block == (Size{1, 1}) {
		return maps
	}
	size := Size{in.Y / block.Y, in.X / block.X}
	for i := range size.Y * size.X {
		out, corner := maps[i*channels:][:channels], i/size.X*block.Y*in.X+i%size.X*block.X
		copy(out, maps[corner*channels:])
		for k := 1; k < block.Y*block.X; k++ {
			for c, v := range maps[(corner+k/block.X*in.X+k%block.X)*channels:][:channels] {
				out[c] = max(out[c], v)
			}
		}
	}
	return maps[:size.Y*size.X*channels]
}

// Scores returns count of a fitted head's scores, from first on, for each frame of features in turn.
func (l FloatLayer) Scores(features []float32, first, count int) (scores []float64) {
	for frame := range slices.Chunk(features, l.Inputs) {
		for row := first; row < first+count; row++ {
			weights := blas32.Vector{N: l.Inputs, Inc: 1, Data: l.Weights[row*l.Inputs:]}
			scores = append(scores, float64(blas32.Dot(weights, blas32.Vector{N: l.Inputs, Inc: 1, Data: frame})+l.Bias[row]))
		}
	}
	return scores
}
