package classify

import (
	"math"
	"math/rand/v2"
	"slices"

	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/support/parallel"
)

const (
	batchSize = 16
	// rangeExamples is how many examples set the range of each quantized layer.
	rangeExamples = 100
)

// ConvNet is an int8 network that takes a square picture as its features.
type ConvNet struct {
	Network *network.Network
	Head    network.Head
}

// Scores gives the log-odds of each class.
func (c *ConvNet) Scores(x []int8) []float64 { return c.Head.Scores(c.Network.Forward(x)) }

// Validate checks a network that came from a file.
func (c *ConvNet) Validate(classes, features int) error {
	if c.Network == nil || c.Network.Height < 1 || c.Network.Height > features || features%(c.Network.Height*c.Network.Height) != 0 {
		return errMisshapen
	}
	side := c.Network.Height
	frames, outputs, err := c.Network.Validate(network.Size{Y: side, X: side}, features/(side*side))
	if err != nil {
		return err
	}
	return c.Head.Validate(frames*outputs, classes)
}

// Schedule says how long and how fast a network is trained.
type Schedule struct {
	Epochs int
	Rate   float64 // the largest change in a step, as a share of the size of a layer's weights
}

// TrainConvNet starts from random weights. The shapes must bring a picture down to one pixel.
func TrainConvNet(set TrainingSet, side int, shapes []network.Shape, schedule Schedule) *ConvNet {
	const mostShift = 2 // pixels
	rng := set.rng()
	var layers []network.FloatLayer
	for _, shape := range shapes {
		layers = append(layers, randomLayer(shape, rng))
	}
	examples, _ := set.flat()
	return descend(set, network.Float{Height: side, Layers: layers}, examples, schedule, mostShift)
}

// FineTune gives base a new head, and trains that with its last few layers. The earlier layers,
// which find strokes in any script, are run once for each example and left as they are.
func FineTune(set TrainingSet, base *network.Network, tuned int, schedule Schedule) *ConvNet {
	kept := network.Network{Height: base.Height, Layers: base.Layers[:len(base.Layers)-tuned]}
	tail := network.Float{Height: base.Height}
	for _, layer := range kept.Layers {
		tail.Height = convolvedSide(layer.Shape, tail.Height) / layer.Pool.Y
	}
	for _, layer := range base.Layers[len(kept.Layers):] {
		tail.Layers = append(tail.Layers, unquantized(layer))
	}
	examples, _ := set.flat()
	if len(kept.Layers) > 0 {
		parallel.For(len(examples), func(i int) { examples[i] = slices.Clone(kept.Forward(examples[i])) })
	}
	net := descend(set, tail, examples, schedule, 0)
	net.Network = &network.Network{Height: base.Height, Layers: slices.Concat(kept.Layers, net.Network.Layers)}
	return net
}

// unquantized is the layer for inputs and outputs that run from 0 to 1.
func unquantized(layer network.Layer) network.FloatLayer {
	const unitGain = 1 << quant.GainBits
	out := network.FloatLayer{Shape: layer.Shape}
	for c, gain := range layer.Gain {
		scale := float32(gain) / unitGain
		out.Weights = append(out.Weights, quant.Floats(layer.Weights.Row(c), scale)...)
		out.Bias = append(out.Bias, float32(layer.Bias[c])*scale/quant.Max)
	}
	return out
}

func randomLayer(shape network.Shape, rng *rand.Rand) network.FloatLayer {
	inputs := shape.Kernel.Y * shape.Kernel.X * shape.Inputs
	layer := network.FloatLayer{Shape: shape, Bias: make([]float32, shape.Outputs)}
	for range inputs * shape.Outputs {
		layer.Weights = append(layer.Weights, float32(rng.NormFloat64()*math.Sqrt(2/float64(inputs))))
	}
	return layer
}

// descend trains net in place, under a new head, by Adam. The rate rises briefly and then falls to nothing.
func descend(set TrainingSet, net network.Float, examples [][]int8, schedule Schedule, mostShift int) *ConvNet {
	const warmUp, headHaste = 0.1, 4 // a share of the steps; the head has the furthest to go
	_, classes := set.flat()
	rng, one := rand.New(rand.NewPCG(set.Seed, 1)), network.Size{Y: 1, X: 1}
	head := randomLayer(network.Shape{Inputs: net.Layers[len(net.Layers)-1].Outputs, Outputs: len(set.ByClass), Kernel: one, Stride: one, Pool: one}, rng)
	stack := newStack(net, head)
	stack[len(stack)-1].size *= headHaste
	step, steps := 0, schedule.Epochs*((len(examples)+batchSize-1)/batchSize)
	for epoch := 0; epoch < schedule.Epochs && set.goesOn(step, steps); epoch++ {
		for batch := range slices.Chunk(rng.Perm(len(examples)), batchSize) {
			for _, e := range batch {
				shift := network.Size{Y: rng.IntN(2*mostShift+1) - mostShift, X: rng.IntN(2*mostShift+1) - mostShift}
				stack.learn(shifted(examples[e], net.Height, shift), classes[e])
			}
			step++
			done := float64(step) / float64(steps+1)
			for _, layer := range stack {
				layer.update(schedule.Rate*min(done/warmUp, (1-done)/(1-warmUp)), step)
			}
			if !set.goesOn(step, steps) {
				break
			}
		}
	}
	var sample [][]int8
	for _, e := range rng.Perm(len(examples))[:min(len(examples), rangeExamples)] {
		sample = append(sample, examples[e])
	}
	quantized, featureStep := net.Quantize(sample)
	trained := &ConvNet{Network: quantized}
	trained.Head.Add(head, 0, head.Outputs, featureStep)
	return trained
}

// shifted returns a square picture as values from 0 to 1, moved by some pixels.
func shifted(picture []int8, side int, by network.Size) []float32 {
	out, channels := make([]float32, len(picture)), len(picture)/(side*side)
	for y := max(by.Y, 0); y < min(side+by.Y, side); y++ {
		row := out[(y*side+max(by.X, 0))*channels : (y*side+min(side+by.X, side))*channels]
		for i, v := range picture[((y-by.Y)*side+max(-by.X, 0))*channels:][:len(row)] {
			row[i] = float32(v) / quant.Max
		}
	}
	return out
}
