package classify

import (
	"slices"
)

// TrainMLPByMarquardt takes Levenberg-Marquardt steps. It solves for each by conjugate gradients,
// which needs neither the memory nor the cubic time of factorising the matrix.
func TrainMLPByMarquardt(set TrainingSet, hidden, epochs int, decay float64) *MLP {
	const (
		firstDamping = 0.1 // added to the curvature's diagonal
		factor       = 4   // by which it falls after a good step, and rises after a bad one
		mostDamping  = 1e6 // at which steps have become too small to matter
	)
	o := newObjective(set, hidden, decay)
	p, damping := o.at(o.Weights), float32(firstDamping)
	for epoch := 0; epoch < epochs && damping < mostDamping && set.goesOn(epoch, epochs); epoch++ {
		if next := o.after(p, o.dampedStep(p, damping)); next.loss < p.loss {
			p, damping = next, damping/factor
		} else {
			damping = max(damping*factor, o.decay)
		}
	}
	o.Weights = p.weights
	return o.MLP
}

// dampedStep solves (curvature + damping) × step = -gradient.
func (o objective) dampedStep(p position, damping float32) []float32 {
	const mostRounds, closeEnough = 25, 1e-3 // of the squared gradient
	step, residual := make([]float32, len(p.weights)), make([]float32, len(p.weights))
	addScaled(residual, -1, o.gradient(p))
	direction, left := slices.Clone(residual), dot(residual, residual)
	for round, goal := 0, closeEnough*left; round < mostRounds && left > goal; round++ {
		bent := o.curvature(p, direction)
		addScaled(bent, damping, direction)
		length, before := left/dot(direction, bent), left
		addScaled(step, length, direction)
		addScaled(residual, -length, bent)
		left = dot(residual, residual)
		for i, r := range residual {
			direction[i] = r + left/before*direction[i]
		}
	}
	return step
}

// TrainMLPByMomentum descends the gradient of all the examples with momentum. The rate grows while
// the loss falls; a step that raises the loss much is taken back, and the rate cut.
func TrainMLPByMomentum(set TrainingSet, hidden, epochs int, decay float64) *MLP {
	const (
		firstRate = 0.1  // times the gradient
		momentum  = 0.9  // share of the last step that is kept
		growth    = 1.05 // of the rate, after a step that lowers the loss
		cut       = 0.7  // of the rate, after a step is taken back
		worstRise = 1.04 // times the loss, past which it is
	)
	o := newObjective(set, hidden, decay)
	p, rate, velocity := o.at(o.Weights), float32(firstRate), make([]float32, len(o.Weights))
	for epoch := 0; epoch < epochs && set.goesOn(epoch, epochs); epoch++ {
		for i, slope := range o.gradient(p) {
			velocity[i] = momentum*velocity[i] - rate*slope
		}
		switch next := o.after(p, velocity); {
		case next.loss < p.loss:
			p, rate = next, rate*growth
		case next.loss <= worstRise*p.loss:
			p = next
		default:
			rate *= cut
			clear(velocity)
		}
	}
	o.Weights = p.weights
	return o.MLP
}
