package synth

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
)

// Scribble returns marks that are no glyph: a tangle, a zigzag, a coil or hatching, about one unit across.
func Scribble(rng *rand.Rand) Strokes {
	strokes := Pick(rng, []func(*rand.Rand) Strokes{tangle, tangle, jagged, wander, zigzag, coil, hatching})(rng)
	turn := r2.NewRotation(Between(rng, 0, math.Pi), r2.Vec{})
	return strokes.Map(turn.Rotate)
}

func randomPoints(rng *rand.Rand, count int) []float64 {
	xy := make([]float64, 2*count)
	for i := range xy {
		xy[i] = rng.Float64()
	}
	return xy
}

func tangle(rng *rand.Rand) Strokes { return Strokes{Curve(randomPoints(rng, 8+rng.IntN(14))...)} }

func jagged(rng *rand.Rand) Strokes {
	var strokes Strokes
	xy := randomPoints(rng, 8+rng.IntN(12))
	for i := 0; i+4 <= len(xy); i += 2 {
		strokes = append(strokes, Curve(xy[i:i+4]...))
	}
	return strokes
}

// wander is a pen that keeps turning by a drifting amount.
func wander(rng *rand.Rand) Strokes {
	stroke := Stroke{{}}
	var heading, turning float64
	for range 80 + rng.IntN(120) {
		turning = 0.85*turning + 0.25*rng.NormFloat64()
		heading += turning
		last := stroke[len(stroke)-1]
		step := r2.Vec{X: 0.06 * math.Cos(heading), Y: 0.06 * math.Sin(heading)}
		stroke = append(stroke, r2.Add(r2.Scale(0.97, last), step))
	}
	return Strokes{stroke}
}

func zigzag(rng *rand.Rand) Strokes {
	var xy []float64
	turns := 7 + rng.IntN(10)
	for i := range turns {
		xy = append(xy, (float64(i)+Between(rng, -0.6, 0.6))/float64(turns), float64(i%2)+Between(rng, -0.2, 0.2))
	}
	return Strokes{Curve(xy...)}
}

func coil(rng *rand.Rand) Strokes {
	var xy []float64
	points, drift, shrink := 14+rng.IntN(20), Between(rng, 0, 1.5), Between(rng, 0, 0.9)
	for i := range points {
		along := float64(i) / float64(points)
		sin, cos := math.Sincos(float64(i) * 1.3)
		radius := 0.5 * (1 - shrink*along) * Between(rng, 0.75, 1.2)
		xy = append(xy, drift*along+radius*cos, radius*sin)
	}
	return Strokes{Curve(xy...)}
}

func hatching(rng *rand.Rand) Strokes {
	var strokes Strokes
	for i := range 4 + rng.IntN(6) {
		a, b := rng.Float64(), Between(rng, -0.15, 0.15)
		if i%2 == 0 {
			strokes = append(strokes, Curve(0, a, 1, a+b))
		} else {
			strokes = append(strokes, Curve(a, 0, a+b, 1))
		}
	}
	return strokes
}
