package register

import (
	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/marks/internal/ruling"
)

const unknowns = 8 // of a perspective map

// homographyFit gathers pairs of points for a least-squares perspective map. Thousands are solved for each
// photo, so it allocates nothing.
type homographyFit struct {
	from, to geometry.Transform // which bring each set of points to near the origin, in cells
	normal   [unknowns][unknowns + 1]float64
}

func newHomographyFit(from, to ruling.Quad) homographyFit {
	// One cell says little about perspective, so it is held to none until more have spoken.
	const stiffness = 2
	centred := func(q ruling.Quad) geometry.Transform {
		centre, scale := q.Centre(), 2/(q.Width()+q.Height())
		return geometry.Shift(-centre.X, -centre.Y).Then(geometry.Scale(scale, scale))
	}
	f := homographyFit{from: centred(from), to: centred(to)}
	f.normal[6][6], f.normal[7][7] = stiffness, stiffness
	f.add(from, to)
	return f
}

func (f *homographyFit) add(from, to ruling.Quad) {
	for i := range from {
		f.addPoint(f.from.Apply(from[i]), f.to.Apply(to[i]))
	}
}

func (f *homographyFit) addPoint(p, q r2.Vec) {
	across := [...]float64{p.X, p.Y, 1, 0, 0, 0, -q.X * p.X, -q.X * p.Y, q.X}
	down := [...]float64{0, 0, 0, p.X, p.Y, 1, -q.Y * p.X, -q.Y * p.Y, q.Y}
	for i := range f.normal {
		for k := i; k <= unknowns; k++ {
			f.normal[i][k] += across[i]*across[k] + down[i]*down[k]
		}
	}
}

// solve needs only the upper half of the equations, and no pivots: they are positive definite.
func (f *homographyFit) solve() geometry.Transform {
	m := f.normal
	for i := range m {
		for row := i + 1; row < unknowns; row++ {
			factor := m[i][row] / m[i][i]
			for k := row; k <= unknowns; k++ {
				m[row][k] -= factor * m[i][k]
			}
		}
	}
	t := geometry.Transform{unknowns: 1}
	for i := unknowns - 1; i >= 0; i-- {
		rest := m[i][unknowns]
		for k := i + 1; k < unknowns; k++ {
			rest -= m[i][k] * t[k]
		}
		t[i] = rest / m[i][i]
	}
	return f.from.Then(t).Then(f.to.Inverse())
}
