package feature

import (
	"image"
	"math"
)

// moments holds a shape's centroid, and its central moments scaled to be free of its size.
type moments struct {
	x, y                              float64
	n20, n11, n02, n30, n21, n12, n03 float64
}

func momentsOf(shape []image.Point) (m moments) {
	if len(shape) == 0 {
		return m
	}
	var sum image.Point
	for _, p := range shape {
		sum = sum.Add(p)
	}
	mass := float64(len(shape))
	m.x, m.y = float64(sum.X)/mass, float64(sum.Y)/mass
	second, third := 1/(mass*mass), 1/(mass*mass*math.Sqrt(mass))
	for _, p := range shape {
		x, y := float64(p.X)-m.x, float64(p.Y)-m.y
		m.n20, m.n11, m.n02 = m.n20+x*x*second, m.n11+x*y*second, m.n02+y*y*second
		m.n30, m.n21, m.n12, m.n03 = m.n30+x*x*x*third, m.n21+x*x*y*third, m.n12+x*y*y*third, m.n03+y*y*y*third
	}
	return m
}

// hu returns the seven values that outlive moving, scaling and turning. A mirror changes the last one's sign.
func (m moments) hu() []float64 {
	a, b := m.n30+m.n12, m.n21+m.n03
	c, d := m.n30-3*m.n12, 3*m.n21-m.n03
	stretch := m.n20 - m.n02
	return []float64{
		m.n20 + m.n02,
		stretch*stretch + 4*m.n11*m.n11,
		c*c + d*d,
		a*a + b*b,
		c*a*(a*a-3*b*b) + d*b*(3*a*a-b*b),
		stretch*(a*a-b*b) + 4*m.n11*a*b,
		d*a*(a*a-3*b*b) - c*b*(3*a*a-b*b),
	}
}

// affine returns the four values of Flusser and Suk, which outlive shearing and stretching too.
func (m moments) affine() []float64 {
	a, b, c := m.n20, m.n11, m.n02
	p, q, r, s := m.n30, m.n21, m.n12, m.n03
	return []float64{
		a*c - b*b,
		p*p*s*s - 6*p*q*r*s + 4*p*r*r*r + 4*s*q*q*q - 3*q*q*r*r,
		a*(q*s-r*r) - b*(p*s-q*r) + c*(p*r-q*q),
		a*a*a*s*s - 6*a*a*b*r*s - 6*a*a*c*q*s + 9*a*a*c*r*r + 12*a*b*b*q*s + 6*a*b*c*p*s - 18*a*b*c*q*r -
			8*b*b*b*p*s - 6*a*c*c*p*r + 9*a*c*c*q*q + 12*b*b*c*p*r - 6*b*c*c*p*q + c*c*c*p*p,
	}
}

// eccentricity is that of the ellipse with the same moments: 0 for a circle, and 1 for a line.
func (m moments) eccentricity() float64 {
	gap := math.Hypot(m.n20-m.n02, 2*m.n11)
	if gap == 0 {
		return 0
	}
	return math.Sqrt(2 * gap / (m.n20 + m.n02 + gap))
}

func (m moments) huRoots() []float32 { return roots(m.hu(), 1, 2, 2, 2, 4, 3, 4) }

// roots undoes the degree of each invariant, and keeps its sign. As they are, the values span many
// powers of ten, and all but the largest would be quantized to nothing.
func roots(invariants []float64, degrees ...float64) []float32 {
	values := make([]float32, len(invariants))
	for i, v := range invariants {
		values[i] = float32(math.Copysign(math.Pow(math.Abs(v), 1/degrees[i]), v))
	}
	return values
}

func affineMoments(grid int) Family {
	return formula{4 * grid * grid, func(g *Glyph) (values []float32) {
		for _, zone := range zones(g.dilated(), grid, grid) {
			values = append(values, roots(momentsOf(points(zone)).affine(), 2, 4, 3, 5)...)
		}
		return values
	}}
}
