package synth

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Between returns a uniform random number from low to high.
func Between(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

// LogBetween is Between for sizes: it favours no scale.
func LogBetween(rng *rand.Rand, low, high float64) float64 {
	return math.Exp(Between(rng, math.Log(low), math.Log(high)))
}

// Chance returns true with that probability.
func Chance(rng *rand.Rand, probability float64) bool { return rng.Float64() < probability }

// Pick returns one of choices at random.
func Pick[T any](rng *rand.Rand, choices []T) T { return choices[rng.IntN(len(choices))] }

// Vary returns the writing as another hand might make it. At a looseness of 1 it is as untidy as
// ordinary handwriting; at 0 it is unchanged.
func (s Strokes) Vary(rng *rand.Rand, looseness float64) Strokes {
	span, centre := s.Span(), s.Box().Center()
	out := make(Strokes, len(s))
	for i, stroke := range s {
		slip := r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()}
		slip = r2.Scale(0.013*looseness*span, slip)
		loose := reworkEnds(stroke, rng, 0.05*looseness*span)
		out[i] = Strokes{loose}.Map(func(p r2.Vec) r2.Vec { return r2.Add(p, slip) })[0]
	}
	slant, stretch := 0.16*looseness*rng.NormFloat64(), math.Exp(0.15*looseness*rng.NormFloat64())
	turn := r2.NewRotation(0.06*looseness*rng.NormFloat64(), r2.Vec{})
	bend := randomBend(rng, span, looseness)
	return out.Map(func(p r2.Vec) r2.Vec {
		p = bend(r2.Sub(p, centre))
		return r2.Add(centre, turn.Rotate(r2.Vec{X: (p.X - slant*p.Y) * stretch, Y: p.Y}))
	})
}

// randomBend sums a few waves: long ones change proportions, short ones make the line unsteady.
func randomBend(rng *rand.Rand, span, looseness float64) func(r2.Vec) r2.Vec {
	type wave struct {
		direction, push r2.Vec
		phase           float64
	}
	var waves []wave
	for _, wavelength := range []float64{1.7, 1.3, 1, 0.7, 0.45} {
		sin, cos := math.Sincos(Between(rng, 0, 2*math.Pi))
		push := r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()}
		waves = append(waves, wave{
			direction: r2.Scale(2*math.Pi/(wavelength*span), r2.Vec{X: cos, Y: sin}),
			push:      r2.Scale(0.02*looseness*wavelength*span, push),
			phase:     Between(rng, 0, 2*math.Pi),
		})
	}
	return func(p r2.Vec) r2.Vec {
		for _, w := range waves {
			p = r2.Add(p, r2.Scale(math.Sin(r2.Dot(w.direction, p)+w.phase), w.push))
		}
		return p
	}
}

// reworkEnds lets the pen overshoot each end, or stop short of it, by about reach.
func reworkEnds(stroke Stroke, rng *rand.Rand, reach float64) Stroke {
	out := slices.Clone(stroke)
	for range 2 {
		slices.Reverse(out)
		length := out.Length()
		change := clamp(reach*rng.NormFloat64(), -length/5, length/4)
		last := len(out) - 1
		if heading := r2.Sub(out[last], out[max(last-3, 0)]); change > 0 && r2.Norm(heading) > 0 {
			out = append(out, r2.Add(out[last], r2.Scale(change, r2.Unit(heading))))
		}
		for ; change < 0 && last > 1; last-- {
			if change += r2.Norm(r2.Sub(out[last], out[last-1])); change < 0 {
				out = out[:last]
			}
		}
	}
	return out
}

// Round cuts corners and shrinks small loops, as a fast hand does. Each pass averages every point
// with its neighbours.
func (s Strokes) Round(passes int) Strokes {
	out := make(Strokes, len(s))
	for i, stroke := range s {
		out[i] = slices.Clone(stroke)
		for range passes {
			before := out[i][0]
			for j := 1; j < len(stroke)-1; j++ {
				here := out[i][j]
				out[i][j], before = r2.Scale(0.25, r2.Add(r2.Add(before, out[i][j+1]), r2.Scale(2, here))), here
			}
		}
	}
	return out
}

// Sharpen turns curves into straight runs, as an angular hand does. They stray by at most slack of
// the writing's span.
func (s Strokes) Sharpen(slack float64) Strokes {
	out, reach := make(Strokes, len(s)), slack*s.Span()
	for i, stroke := range s {
		out[i] = append(corners(stroke, reach), stroke[len(stroke)-1])
	}
	return out
}

// corners simplifies a stroke to within slack (Douglas and Peucker), and leaves out its last point.
func corners(stroke Stroke, slack float64) Stroke {
	first, chord := stroke[0], r2.Sub(stroke[len(stroke)-1], stroke[0])
	farthest, most := 0, slack
	for i, p := range stroke {
		offset := r2.Sub(p, first)
		along := clamp(r2.Dot(offset, chord)/max(r2.Norm2(chord), 1e-12), 0, 1)
		if away := r2.Norm(r2.Sub(offset, r2.Scale(along, chord))); away > most {
			farthest, most = i, away
		}
	}
	if farthest == 0 {
		return Stroke{first}
	}
	return append(corners(stroke[:farthest+1], slack), corners(stroke[farthest:], slack)...)
}

// Curl lets the pen run on in a hook at some ends of its long strokes, as it lands or lifts.
func (s Strokes) Curl(rng *rand.Rand) Strokes {
	const steps, lookBack = 8, 4
	out, span := make(Strokes, len(s)), s.Span()
	for i, stroke := range s {
		out[i] = slices.Clone(stroke)
		for range 2 {
			slices.Reverse(out[i])
			last := len(out[i]) - 1
			if last < 2*lookBack || stroke.Length() < span/2 || Chance(rng, 0.45) {
				continue
			}
			heading, before := r2.Sub(out[i][last], out[i][last-lookBack]), r2.Sub(out[i][last-lookBack], out[i][last-2*lookBack])
			turning := math.Copysign(Between(rng, 0.8, 3)/steps, r2.Cross(before, heading)+0.002*span*span*rng.NormFloat64())
			step := r2.Scale(Between(rng, 0.12, 0.4)*span/steps/max(r2.Norm(heading), 1e-9), heading)
			for range steps {
				step = r2.Rotate(step, turning, r2.Vec{})
				out[i] = append(out[i], r2.Add(out[i][len(out[i])-1], step))
			}
		}
	}
	return out
}

// Keep lifts the pen wherever keep is false.
func (s Strokes) Keep(keep func(r2.Vec) bool) Strokes {
	var out Strokes
	for _, stroke := range s {
		start := 0
		for i := 0; i <= len(stroke); i++ {
			if i < len(stroke) && keep(stroke[i]) {
				continue
			}
			if i > start {
				out = append(out, stroke[start:i:i])
			}
			start = i + 1
		}
	}
	return out
}
