package network

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"

	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/support/parallel"
)

// Float is a network as it was fitted. It takes inputs from 0 to 1.
type Float struct {
	Height int
	Layers []FloatLayer
	Head   FloatLayer // the linear scores on top of the last layer, where the fitting keeps them
}

// FloatLayer has its weights in the order output, y, x, input.
type FloatLayer struct {
	Shape
	Weights, Bias []float32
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
			if left < 0 || top < 0 || left+s.Kernel.X > in.X || top+s.Kernel.Y > in.Y {
				clear(patch)
			}
			from, to := max(left, 0), min(left+s.Kernel.X, in.X)
			for row := max(top, 0); row < min(top+s.Kernel.Y, in.Y); row++ {
				copy(patch[((row-top)*s.Kernel.X+from-left)*s.Inputs:], input[(row*in.X+from)*s.Inputs:(row*in.X+to)*s.Inputs])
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
		sumStep := float64(weightStep * inputStep)
		out.Weights.Values = append(out.Weights.Values, quant.Round(weights, weightStep)...)
		out.Bias = append(out.Bias, int32(math.Round(float64(l.Bias[c])/sumStep)))
		out.Gain = append(out.Gain, int32(math.Round(sumStep/float64(outputStep)*(1<<quant.GainBits))))
	}
	return out
}
