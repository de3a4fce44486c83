package classify

import (
	"math"

	"vachak/pipeline/internal/ml/network"
)

// trainee is a layer that is being trained on square pictures, one at a time.
type trainee struct {
	network.FloatLayer
	side, convolved int  // pixels, before and after the convolution
	linear          bool // the head has no ReLU
	size            float64

	patches, sums  matrix // a row for each place
	sources        []int  // where in sums each output came from; -1 if the ReLU stopped it
	weights, units adam
}

type stack []*trainee

func convolvedSide(s network.Shape, side int) int { return (side+2*s.Pad.Y-s.Kernel.Y)/s.Stride.Y + 1 }

// newStack shares its weights with net and head.
func newStack(net network.Float, head network.FloatLayer) (s stack) {
	side := net.Height
	for i, layer := range append(net.Layers[:len(net.Layers):len(net.Layers)], head) {
		t := &trainee{FloatLayer: layer, side: side, convolved: convolvedSide(layer.Shape, side), linear: i == len(net.Layers)}
		t.size = math.Sqrt(float64(dot(layer.Weights, layer.Weights)) / float64(len(layer.Weights)))
		t.patches = newMatrix(t.convolved*t.convolved, len(layer.Weights)/layer.Outputs)
		t.sums = newMatrix(t.patches.Rows, layer.Outputs)
		t.weights, t.units = newAdam(len(layer.Weights)), newAdam(layer.Outputs)
		side = t.convolved / layer.Pool.Y
		t.sources = make([]int, side*side*layer.Outputs)
		s = append(s, t)
	}
	return s
}

func (s stack) chances(maps []float32) []float32 {
	for _, layer := range s {
		maps = layer.forward(maps)
	}
	softmax(maps)
	return maps
}

// learn adds one example's slopes of cross-entropy to those that the layers hold.
func (s stack) learn(picture []float32, class int) {
	slopes := s.chances(picture)
	slopes[class]--
	for i := len(s) - 1; i >= 0; i-- {
		if s[i].backward(slopes); i > 0 {
			slopes = s[i].slopesBefore()
		}
	}
}

// eachRun pairs each run of a patch with the run of the picture that it covers.
func (t *trainee) eachRun(patches matrix, picture []float32, visit func(patch, pixels []float32)) {
	for place := range patches.Rows {
		patch := rowOf(patches, place)
		left, top := place%t.convolved*t.Stride.X-t.Pad.X, place/t.convolved*t.Stride.Y-t.Pad.Y
		from, to := max(left, 0), min(left+t.Kernel.X, t.side)
		for y := max(top, 0); y < min(top+t.Kernel.Y, t.side); y++ {
			pixels := picture[(y*t.side+from)*t.Inputs : (y*t.side+to)*t.Inputs]
			visit(patch[((y-top)*t.Kernel.X+from-left)*t.Inputs:][:len(pixels)], pixels)
		}
	}
}

func (t *trainee) forward(picture []float32) []float32 {
	t.eachRun(t.patches, picture, func(patch, pixels []float32) { copy(patch, pixels) })
	for place := range t.sums.Rows {
		copy(rowOf(t.sums, place), t.Bias)
	}
	addOutputs(t.sums, t.patches, asMatrix(t.Weights, t.patches.Cols))
	out, side := make([]float32, len(t.sources)), t.convolved/t.Pool.Y
	for i := range t.sources {
		t.sources[i] = -1
	}
	for y := range side * t.Pool.Y {
		for x := range side * t.Pool.X {
			from, to := (y*t.convolved+x)*t.Outputs, (y/t.Pool.Y*side+x/t.Pool.X)*t.Outputs
			for c, v := range t.sums.Data[from:][:t.Outputs] {
				if v > out[to+c] || t.linear {
					out[to+c], t.sources[to+c] = v, from+c
				}
			}
		}
	}
	return out
}

// backward leaves the slopes at the convolution in sums. Most are zero, which BLAS skips.
func (t *trainee) backward(slopes []float32) {
	clear(t.sums.Data)
	for i, source := range t.sources {
		if source >= 0 {
			t.sums.Data[source] = slopes[i]
			t.units.slopes[i%t.Outputs] += slopes[i]
		}
	}
	addWeightSlopes(asMatrix(t.weights.slopes, t.patches.Cols), t.sums, t.patches)
}

func (t *trainee) slopesBefore() []float32 {
	slopes := make([]float32, t.side*t.side*t.Inputs)
	t.eachRun(inputSlopes(t.sums, asMatrix(t.Weights, t.patches.Cols)), slopes, func(patch, pixels []float32) { addScaled(pixels, 1, patch) })
	return slopes
}

func (t *trainee) update(rate float64, step int) {
	t.weights.update(t.Weights, rate*t.size, step)
	t.units.update(t.Bias, rate*t.size, step)
}

// adam holds the slopes of a batch, and the running means of the slopes and of their squares.
type adam struct{ slopes, means, squares []float32 }

func newAdam(count int) adam {
	return adam{make([]float32, count), make([]float32, count), make([]float32, count)}
}

func (a adam) update(values []float32, rate float64, step int) {
	// The nudge keeps the means of a dead unit from decaying into denormal numbers, which are very slow.
	const memory, longMemory, nudge, leastSlope = 0.9, 0.99, 1e-12, 1e-6
	unbiased := float32(rate * math.Sqrt(1-math.Pow(longMemory, float64(step))) / (1 - math.Pow(memory, float64(step))))
	for i, slope := range a.slopes {
		slope += nudge
		a.means[i] += (1 - memory) * (slope - a.means[i])
		a.squares[i] += (1 - longMemory) * (slope*slope - a.squares[i])
		values[i] -= unbiased * a.means[i] / (float32(math.Sqrt(float64(a.squares[i]))) + leastSlope)
	}
	clear(a.slopes)
}
