package classify

import (
	"math"
	"slices"
)

// MLP has one hidden layer of tanh units, and a softmax after its outputs.
type MLP struct {
	Means, Gains    []float32 // which standardise the features
	Hidden, Classes int
	Weights         []float32 // a row for each hidden unit, then for each class; each row ends in its bias
}

func (m *MLP) layers(weights []float32) (first, second matrix) {
	split := m.Hidden * (len(m.Means) + 1)
	return asMatrix(weights[:split], len(m.Means)+1), asMatrix(weights[split:], m.Hidden+1)
}

func (m *MLP) inputs(examples ...[]int8) matrix {
	in := newMatrix(len(examples), len(m.Means)+1)
	for e, x := range examples {
		row := rowOf(in, e)
		for i, v := range x {
			row[i] = (float32(v) - m.Means[i]) * m.Gains[i]
		}
		row[len(x)] = 1
	}
	return in
}

func (m *MLP) forward(weights []float32, in matrix) (hidden, out matrix) {
	first, second := m.layers(weights)
	hidden, out = newMatrix(in.Rows, m.Hidden+1), newMatrix(in.Rows, m.Classes)
	addOutputs(withoutLast(hidden), in, first)
	for i, v := range hidden.Data {
		hidden.Data[i] = float32(math.Tanh(float64(v)))
	}
	for e := range in.Rows {
		rowOf(hidden, e)[m.Hidden] = 1
	}
	addOutputs(out, hidden, second)
	return hidden, out
}

// Scores gives the log-odds of each class.
func (m *MLP) Scores(x []int8) []float64 {
	_, out := m.forward(m.Weights, m.inputs(x))
	return widen(out.Data)
}

// Validate checks a network that came from a file.
func (m *MLP) Validate(classes, features int) error {
	if m.Classes != classes || len(m.Means) != features || len(m.Gains) != features || m.Hidden < 1 || m.Hidden > len(m.Weights) ||
		len(m.Weights) != m.Hidden*(features+1)+classes*(m.Hidden+1) || !finite(m.Means, m.Gains, m.Weights) {
		return errMisshapen
	}
	return nil
}

// objective is the mean cross-entropy over the examples, plus decay times half the squared weights.
type objective struct {
	*MLP
	in      matrix
	classes []int
	decay   float32
}

// position is a set of weights, with what the network makes of every example.
type position struct {
	weights         []float32
	hidden, chances matrix
	loss            float64
}

func newObjective(set TrainingSet, hidden int, decay float64) objective {
	const leastVariance = 100 // so that a feature that is hardly ever set does not shout when it is
	examples, classes := set.flat()
	means, variances := meansAndVariances(examples)
	m := &MLP{Means: narrow(means), Hidden: hidden, Classes: len(set.ByClass)}
	for _, variance := range variances {
		m.Gains = append(m.Gains, float32(1/math.Sqrt(variance+leastVariance)))
	}
	rng := set.rng()
	for _, layer := range [][2]int{{hidden, len(means) + 1}, {m.Classes, hidden + 1}} {
		for range layer[0] * layer[1] {
			m.Weights = append(m.Weights, float32(rng.NormFloat64()/math.Sqrt(float64(2*layer[1]))))
		}
	}
	return objective{m, m.inputs(examples...), classes, float32(decay)}
}

func (o objective) at(weights []float32) position {
	p := position{weights: weights, loss: float64(o.decay*dot(weights, weights)) / 2}
	p.hidden, p.chances = o.forward(weights, o.in)
	for e, class := range o.classes {
		chances := rowOf(p.chances, e)
		softmax(chances)
		p.loss -= math.Log(float64(chances[class])) / float64(len(o.classes))
	}
	return p
}

func (o objective) after(p position, step []float32) position {
	weights := slices.Clone(p.weights)
	addScaled(weights, 1, step)
	return o.at(weights)
}

func (o objective) gradient(p position) []float32 {
	slopes := asMatrix(slices.Clone(p.chances.Data), o.Classes)
	for e, class := range o.classes {
		rowOf(slopes, e)[class]--
	}
	gradient := o.backward(p, slopes)
	addScaled(gradient, o.decay, p.weights)
	return gradient
}

// backward takes slopes at the outputs back to their mean at the weights.
func (o objective) backward(p position, slopes matrix) []float32 {
	gradient := make([]float32, len(p.weights))
	first, second := o.layers(gradient)
	_, outward := o.layers(p.weights)
	addWeightSlopes(second, slopes, p.hidden)
	inner := inputSlopes(slopes, outward)
	p.throughTanh(inner)
	addWeightSlopes(first, withoutLast(inner), o.in)
	for i := range gradient {
		gradient[i] /= float32(o.in.Rows)
	}
	return gradient
}

func (p position) throughTanh(slopes matrix) {
	for i, v := range p.hidden.Data {
		slopes.Data[i] *= 1 - v*v
	}
}

// curvature multiplies a direction by the Gauss-Newton matrix, without making the matrix.
func (o objective) curvature(p position, direction []float32) []float32 {
	first, second := o.layers(direction)
	_, outward := o.layers(p.weights)
	inner, out := newMatrix(o.in.Rows, o.Hidden+1), newMatrix(o.in.Rows, o.Classes)
	addOutputs(withoutLast(inner), o.in, first)
	p.throughTanh(inner)
	addOutputs(out, inner, outward)
	addOutputs(out, p.hidden, second)
	for e := range out.Rows {
		changes, chances := rowOf(out, e), rowOf(p.chances, e)
		mean := dot(changes, chances)
		for c, chance := range chances {
			changes[c] = chance * (changes[c] - mean)
		}
	}
	product := o.backward(p, out)
	addScaled(product, o.decay, direction)
	return product
}
