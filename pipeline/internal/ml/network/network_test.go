package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"vachak/pipeline/internal/ml/quant"
)

var one = Size{1, 1}

func TestConvolutionWorkedByHand(t *testing.T) {
	// Each output is its pixel less the one to the left, then the greater of each pair of rows.
	f := Float{Height: 2, Layers: []FloatLayer{{
		Shape:   Shape{Inputs: 1, Outputs: 1, Kernel: Size{1, 3}, Stride: one, Pad: Size{0, 1}, Pool: Size{2, 1}},
		Weights: []float32{-quant.Max, quant.Max, 0}, Bias: []float32{0},
	}}}
	got := f.Forward([]int8{1, 5, 2, 3, 4, 3})
	if !slices.EqualFunc(got, []float32{3, 4, 0}, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 }) {
		t.Errorf("got %v", got)
	}
}

func randomInput(rng *rand.Rand, length int) []int8 {
	input := make([]int8, length)
	for k := range input {
		input[k] = int8(rng.IntN(quant.Max + 1))
	}
	return input
}

func randomNetwork(rng *rand.Rand) *Float {
	return randomLayers(rng, 12, []Shape{
		{2, 32, Size{4, 4}, Size{2, 2}, one, one, 1, false}, {32, 16, Size{3, 3}, one, one, Size{2, 2}, 1, false},
		{16, 10, Size{3, 3}, one, Size{0, 1}, one, 1, false}, {10, 10, Size{1, 3}, one, Size{0, 2}, one, 2, true},
	})
}

func randomLayers(rng *rand.Rand, height int, shapes []Shape) *Float {
	f := &Float{Height: height}
	for _, shape := range shapes {
		layer := FloatLayer{Shape: shape, Bias: make([]float32, shape.Outputs)}
		for range shape.Outputs * shape.patchLength() {
			layer.Weights = append(layer.Weights, float32(rng.NormFloat64()/math.Sqrt(float64(shape.patchLength()))))
		}
		clear(layer.Weights[:shape.patchLength()]) // a dead channel, with only its bias
		layer.Bias[0] = 0.3
		f.Layers = append(f.Layers, layer)
	}
	return f
}

func TestInt8FollowsFloatAtAnyWidth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	f := randomNetwork(rng)
	var inputs [][]int8
	for i := range 40 {
		inputs = append(inputs, randomInput(rng, 12*(12+4*(i%5))*2))
	}
	n, step := f.Quantize(inputs)
	if frames, features, err := n.Validate(Size{12, 20}, 2); frames != 5 || features != 10 || err != nil {
		t.Fatalf("%d frames of %d: %v", frames, features, err)
	}
	for _, input := range inputs {
		got, want := n.Forward(input), quant.Round(f.Forward(input), step)
		if !slices.EqualFunc(got, want, func(a, b int8) bool { return max(a-b, b-a) <= 5 }) {
			t.Fatalf("int8 gives %v, float %v", got, want)
		}
	}
}

func TestDilatedTapsLieApartAndAResidualKeepsItsInput(t *testing.T) {
	f := Float{Height: 1, Layers: []FloatLayer{{Shape{1, 1, Size{1, 3}, one, Size{0, 2}, one, 2, true}, []float32{10, 0, 0}, []float32{0}}}}
	if got := quant.Round(f.Forward([]int8{1, 2, 3, 4}), 1.0/quant.Max); !slices.Equal(got, []int8{1, 2, 13, 24}) {
		t.Errorf("got %v", got)
	}
}

func TestADequantizedNetworkGivesWhatTheInt8OneDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	input := randomInput(rng, 12*24*2)
	n, _ := randomNetwork(rng).Quantize([][]int8{input})
	f, step := n.Dequantize()
	if got, want := quant.Round(f.Forward(input), step), n.Forward(input); !slices.EqualFunc(got, want, func(a, b int8) bool { return max(a-b, b-a) <= 3 }) {
		t.Errorf("float gives %v, int8 %v", got, want)
	}
}

// plainForward is Forward as Layer describes it, one output at a time.
func plainForward(n *Network, input []int8) []int8 {
	maps, size := quant.Floats(input, 1), Size{n.Height, len(input) / n.Height / n.Layers[0].Inputs}
	for _, layer := range n.Layers {
		maps = convolve(layer.Shape, maps, size, func(out, patch []float32) {
			for c := range out {
				sum := int64(quant.Dot(layer.Weights.Row(c), quant.Round(patch, 1)) + layer.Bias[c])
				if layer.Residual {
					sum += int64(layer.Skip[c]) * int64(patch[layer.Inputs+c])
				}
				out[c] = float32(min(max((sum*int64(layer.Gain[c])+1<<(quant.GainBits-1))>>quant.GainBits, 0), quant.Max))
			}
		})
		size = layer.output(size)
	}
	return quant.Round(maps, 1)
}

func TestForwardIsExactForAnyShapes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	upTo := func(most int) Size { return Size{1 + rng.IntN(most), 1 + rng.IntN(most)} }
	for tried := 0; tried < 60; {
		size, channels := upTo(30), 1+rng.IntN(3)
		shapes := make([]Shape, 1+rng.IntN(3))
		for i, inputs := 0, channels; i < len(shapes); i++ {
			shapes[i] = Shape{inputs, 1 + rng.IntN(40), upTo(5), upTo(2), Size{rng.IntN(2), rng.IntN(3)}, upTo(3), 1, false}
			if reach := 1 + rng.IntN(4); rng.IntN(3) == 0 {
				shapes[i] = Shape{inputs, inputs, Size{1, 3}, one, Size{0, reach}, one, reach, rng.IntN(2) == 0}
			}
			inputs = shapes[i].Outputs
		}
		if _, err := outputOf(size, channels, shapes); err != nil {
			continue
		}
		tried++
		input := randomInput(rng, size.Y*size.X*channels)
		n, _ := randomLayers(rng, size.Y, shapes).Quantize([][]int8{input})
		if got, want := n.Forward(input), plainForward(n, input); !slices.Equal(got, want) {
			t.Fatalf("%v through %v: got %v, want %v", size, shapes, got, want)
		}
	}
}

func TestValidateRefusesLayersThatDoNotFit(t *testing.T) {
	for name, damage := range map[string]func(*Network){
		"height":    func(n *Network) { n.Height++ },
		"no layers": func(n *Network) { n.Layers = nil },
		"bias":      func(n *Network) { n.Layers[1].Bias = nil },
		"gain":      func(n *Network) { n.Layers[1].Gain[3] = -1 },
		"stride":    func(n *Network) { n.Layers[0].Stride.X = 0 },
		"pool":      func(n *Network) { n.Layers[1].Pool.Y = 99 },
		"skip":      func(n *Network) { n.Layers[3].Skip = nil },
		"dilation":  func(n *Network) { n.Layers[1].Dilation = 2 },
		"order":     func(n *Network) { slices.Reverse(n.Layers) },
	} {
		n, _ := randomNetwork(rand.New(rand.NewPCG(1, 0))).Quantize([][]int8{make([]int8, 12*12*2)})
		damage(n)
		if _, _, err := n.Validate(Size{12, 12}, 2); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
