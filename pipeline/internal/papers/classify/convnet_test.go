package classify

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"vachak/pipeline/internal/ml/network"
)

const testSide = 12

func squareShape(inputs, outputs, kernel, stride, pad, pool int) network.Shape {
	square := func(side int) network.Size { return network.Size{Y: side, X: side} }
	return network.Shape{Inputs: inputs, Outputs: outputs, Kernel: square(kernel), Stride: square(stride), Pad: square(pad), Pool: square(pool)}
}

var testShapes = []network.Shape{squareShape(1, 8, 4, 2, 1, 1), squareShape(8, 8, 3, 1, 1, 2), squareShape(8, 16, 3, 1, 0, 1)}

// stripes returns noisy pictures with a class for each way that the stripes run.
func stripes(seed uint64, ways ...[2]int) TrainingSet {
	rng, set := rand.New(rand.NewPCG(seed, 0)), TrainingSet{ByClass: make([][][]int8, len(ways)), Seed: seed}
	for class, way := range ways {
		for range 40 {
			picture, phase := make([]int8, testSide*testSide), rng.IntN(4)
			for i := range picture {
				picture[i] = int8((way[0]*(i%testSide)+way[1]*(i/testSide)+phase)%4/2*80 + rng.IntN(40))
			}
			set.ByClass[class] = append(set.ByClass[class], picture)
		}
	}
	return set
}

func TestConvolutionsMatchTheFloatNetworkAndFiniteDifferences(t *testing.T) {
	const nudge = 1e-3
	rng, net := rand.New(rand.NewPCG(1, 0)), network.Float{Height: testSide}
	for _, shape := range testShapes {
		net.Layers = append(net.Layers, randomLayer(shape, rng))
	}
	picture := stripes(1, [2]int{1, 1}).ByClass[0][0]
	s, input := newStack(net, randomLayer(squareShape(16, 3, 1, 1, 0, 1), rng)), shifted(picture, testSide, network.Size{})
	s.learn(input, 1)
	if got, want := s[3].patches.Data, net.Forward(picture); !slices.EqualFunc(got, want, func(a, b float32) bool { return max(a-b, b-a) < 1e-4 }) {
		t.Fatalf("features %v, want %v", got, want)
	}
	for i, layer := range s {
		for _, pair := range [][2][]float32{{layer.Weights, layer.weights.slopes}, {layer.Bias, layer.units.slopes}} {
			values, slopes := pair[0], pair[1]
			steepest := slices.Index(slopes, slices.Max(slopes))
			values[steepest] += nudge
			ahead := s.chances(input)[1]
			values[steepest] -= 2 * nudge
			behind := s.chances(input)[1]
			values[steepest] += nudge
			if want := math.Log(float64(behind/ahead)) / (2 * nudge); !(math.Abs(float64(slopes[steepest])/want-1) < 0.03) {
				t.Errorf("layer %d: slope %v, want %v", i, slopes[steepest], want)
			}
		}
	}
}

func TestANetworkLearnsAndIsTunedToNewClasses(t *testing.T) {
	old, added := [][2]int{{1, 0}, {0, 1}}, [][2]int{{1, 1}, {1, 3}, {1, 0}}
	base := TrainConvNet(stripes(1, old...), testSide, testShapes, Schedule{10, 0.05})
	tuned := FineTune(stripes(2, added...), base.Network, 2, Schedule{15, 0.05})
	if first, second := shareRight(base, stripes(3, old...)), shareRight(tuned, stripes(3, added...)); first < 0.95 || second < 0.95 {
		t.Errorf("%v right from scratch, and %v once tuned", first, second)
	}
	if !reflect.DeepEqual(tuned.Network.Layers[0], base.Network.Layers[0]) || reflect.DeepEqual(tuned.Network.Layers[1], base.Network.Layers[1]) {
		t.Error("only the last two layers should have changed")
	}
	// Undoing the quantizing must give the network that it came from.
	undone, picture := network.Float{Height: testSide}, stripes(4, old...).ByClass[0][0]
	for _, layer := range base.Network.Layers {
		undone.Layers = append(undone.Layers, unquantized(layer))
	}
	for i, want := range base.Network.Forward(picture) {
		if got := min(127*undone.Forward(picture)[i], 127); math.Abs(float64(got)-float64(want)) > 3 {
			t.Errorf("feature %d is %v, want %d", i, got, want)
		}
	}
}
