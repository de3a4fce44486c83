package lines

// An adult's running Gujarati differs from the collections' careful letters: the pen stays down, cusps
// become loops, letters overlap, and the signs are low and grow out of the stem.

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/synth"
)

// runningHabit is how far a hand has left its school letters behind. The shares are chances.
type runningHabit struct {
	share     float64 // of letters that come from runningLetters
	loops     float64 // of cusps
	penDown   float64 // of moves between a letter's strokes
	lowSigns  float64 // of the signs above the line
	wobble    float64 // of each control point, in body heights
	stemDepth float64 // where stems end
}

func newRunningHabit(rng *rand.Rand) runningHabit {
	return runningHabit{
		share:     synth.Pick(rng, []float64{0, 0.1, 0.4, 0.7, 0.9}),
		loops:     synth.Pick(rng, []float64{0, 0.2, 0.5, 0.9}),
		penDown:   synth.Pick(rng, []float64{0, 0.1, 0.4, 0.8}),
		lowSigns:  synth.Pick(rng, []float64{0, 0.2, 0.6, 0.9}),
		wobble:    synth.Between(rng, 0.012, 0.038),
		stemDepth: synth.Between(rng, 0.9, 1.25),
	}
}

// runningLetter writes one of runningLetters, or its half form.
func (h *hand) runningLetter(path penPath, half bool) form {
	var paths [][]r2.Vec
	for _, stroke := range path.strokes {
		next := h.controlPoints(stroke)
		if last := len(paths) - 1; last >= 0 && h.chance(h.running.penDown) {
			paths[last] = append(paths[last], next...)
		} else {
			paths = append(paths, next)
		}
	}
	if path.stem > 0 && !half {
		paths = h.withStem(paths, path)
	}
	var strokes synth.Strokes
	for _, controls := range paths {
		var xy []float64
		for _, p := range controls {
			xy = append(xy, p.X, p.Y)
		}
		strokes = append(strokes, synth.Curve(xy...))
	}
	return h.inOwnWay(newForm(strokes, false))
}

// controlPoints unsettles a stroke's points, and makes of each cusp what the hand would.
func (h *hand) controlPoints(xy []float64) (controls []r2.Vec) {
	at := func(i int) r2.Vec { return r2.Vec{X: xy[2*i], Y: xy[2*i+1]} }
	for i := 0; i < len(xy)/2; i++ {
		p := r2.Add(at(i), r2.Scale(h.running.wobble, r2.Vec{X: h.rng.NormFloat64(), Y: h.rng.NormFloat64()}))
		if i == 0 || i+2 >= len(xy)/2 || at(i) != at(i+1) {
			controls = append(controls, p)
			continue
		}
		controls = append(controls, h.cusp(at(i-1), p, at(i+2))...)
		i++
	}
	return controls
}

func (h *hand) cusp(before, tip, after r2.Vec) []r2.Vec {
	switch {
	case h.chance(h.running.loops):
		// The pen swings out on the side by which it will leave, and so crosses its own path.
		in, out, radius := r2.Unit(r2.Sub(before, tip)), r2.Unit(r2.Sub(after, tip)), h.between(0.05, 0.14)
		side, beyond := r2.Scale(radius, r2.Unit(r2.Sub(out, in))), r2.Scale(-radius, r2.Unit(r2.Add(in, out)))
		return []r2.Vec{r2.Add(tip, side), r2.Add(tip, beyond), r2.Sub(tip, side)}
	case h.chance(0.3):
		return []r2.Vec{tip}
	}
	return []r2.Vec{tip, tip}
}

// withStem adds the stem as a stroke of its own, or runs up to its top and down it.
func (h *hand) withStem(paths [][]r2.Vec, path penPath) [][]r2.Vec {
	top := r2.Vec{X: path.stem + h.slip(0.05), Y: h.between(-0.12, 0.25)}
	down := []r2.Vec{{X: path.stem, Y: 0.55}, {X: path.stem + h.slip(0.05), Y: h.about(h.running.stemDepth, 0.1)}}
	if h.foot > 0 {
		down = append(down, r2.Add(down[1], r2.Vec{X: h.foot, Y: -0.04}))
	}
	last := len(paths) - 1
	if stays := h.running.penDown; path.apart && !h.chance(stays/3) || !path.apart && !h.chance(stays) {
		return append(paths, slices.Insert(down, 0, top))
	}
	body := paths[last]
	if !path.apart {
		body[len(body)-1].X -= h.between(0.03, 0.14)
	}
	paths[last] = slices.Concat(body, h.cusp(body[len(body)-1], top, down[0]), down)
	return paths
}

// lowFlag is ે as a flat arc or a hook, which may start from the stem and lie over the next letter too.
func (h *hand) lowFlag(x float64) synth.Stroke {
	shape := synth.Pick(h.rng, drawing{
		{-1, -.55, -.6, -1, -.2, -.85, 0, 0},
		{-.7, -.35, -.35, -.95, .1, -1, .4, -.5},
		{-.9, -.8, -.3, -1, .15, -.75, .1, -.1},
		{-.8, -.9, -.3, -.85, .25, -.45},
		{-.65, -.5, -.45, -1, -.1, -.75, 0, .3},
	})
	return stretched(shape, r2.Vec{X: x + h.slip(0.1), Y: -h.between(0, 0.15)}, h.between(0.4, 1.05)*math.Sqrt(h.width), h.between(0.25, 0.55))
}

// lowArch is the top of િ, or with a reach below zero that of ી, hardly higher than the letters.
func (h *hand) lowArch(top r2.Vec, reach float64) synth.Stroke {
	shape := synth.Pick(h.rng, drawing{
		{0, 0, .1, -.75, .45, -1, .85, -.6, 1, .3},
		{0, 0, .05, -.7, .35, -1, .7, -.8},
		{0, 0, .15, -.85, .5, -.9, .75, 0, 1, 1.1},
	})
	return stretched(shape, top, reach*h.between(0.7, 1.2), h.between(0.18, 0.42))
}
