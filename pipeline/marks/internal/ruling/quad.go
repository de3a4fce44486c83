package ruling

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
)

// Quad is a convex quadrilateral, clockwise on the screen. An upright one starts at its top left.
type Quad [4]r2.Vec

// Rect returns the upright quad between two corners.
func Rect(x0, y0, x1, y1 float64) Quad {
	return Quad{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

// QuadOf returns the corners of a rectangle.
func QuadOf(r image.Rectangle) Quad {
	return Rect(float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y))
}

// Distance returns how far apart two points are.
func Distance(a, b r2.Vec) float64 { return math.Sqrt(r2.Norm2(r2.Sub(a, b))) }

func between(a, b r2.Vec, share float64) r2.Vec { return r2.Add(a, r2.Scale(share, r2.Sub(b, a))) }

// side runs from corner i to the next.
func (q Quad) side(i int) r2.Vec { return r2.Sub(q[(i+1)%4], q[i%4]) }

// At returns the point at shares of the width and the height.
func (q Quad) At(across, down float64) r2.Vec {
	return between(between(q[0], q[1], across), between(q[3], q[2], across), down)
}

// Part returns the quad between shares of the width and the height, which may lie outside 0 to 1.
func (q Quad) Part(x0, y0, x1, y1 float64) Quad {
	return Quad{q.At(x0, y0), q.At(x1, y0), q.At(x1, y1), q.At(x0, y1)}
}

// Grown moves each side outwards by a length.
func (q Quad) Grown(length float64) Quad {
	x, y := length/q.Width(), length/q.Height()
	return q.Part(-x, -y, 1+x, 1+y)
}

// Centre returns the mean of the corners.
func (q Quad) Centre() r2.Vec { return q.At(0.5, 0.5) }

// Width returns the mean length of the top and the bottom.
func (q Quad) Width() float64 { return (Distance(q[0], q[1]) + Distance(q[3], q[2])) / 2 }

// Height returns the mean length of the left and the right.
func (q Quad) Height() float64 { return (Distance(q[0], q[3]) + Distance(q[1], q[2])) / 2 }

// Short returns the lesser of Width and Height.
func (q Quad) Short() float64 { return min(q.Width(), q.Height()) }

// Area is negative if the corners run the wrong way.
func (q Quad) Area() float64 { return r2.Cross(r2.Sub(q[2], q[0]), r2.Sub(q[3], q[1])) / 2 }

// Contains reports whether a point is inside.
func (q Quad) Contains(p r2.Vec) bool {
	within := func(from, to r2.Vec) bool { return r2.Cross(r2.Sub(to, from), r2.Sub(p, from)) >= 0 }
	return within(q[0], q[1]) && within(q[1], q[2]) && within(q[2], q[3]) && within(q[3], q[0])
}

// Mapped moves each corner.
func (q Quad) Mapped(move func(r2.Vec) r2.Vec) Quad {
	return Quad{move(q[0]), move(q[1]), move(q[2]), move(q[3])}
}

// Turned returns the same shape, starting a number of corners later.
func (q Quad) Turned(corners int) Quad {
	return Quad{q[corners%4], q[(corners+1)%4], q[(corners+2)%4], q[(corners+3)%4]}
}

// Upright starts the quad at the corner that is top left when seen through a map.
func (q Quad) Upright(view geometry.Transform) Quad {
	seen, top := q.Mapped(view.Apply), 0
	for i := range seen {
		if r2.Unit(seen.side(i)).X > r2.Unit(seen.side(top)).X {
			top = i
		}
	}
	return q.Turned(top)
}

// Gap returns the greatest distance between a corner and its like in another quad.
func (q Quad) Gap(other Quad) (gap float64) {
	for i := range q {
		gap = max(gap, r2.Norm2(r2.Sub(q[i], other[i])))
	}
	return math.Sqrt(gap)
}

// Bounds returns the rectangle around the quad, to the nearest pixel.
func (q Quad) Bounds() image.Rectangle {
	round := func(v float64) int { return int(math.Round(v)) }
	return image.Rect(round(min(q[0].X, q[1].X, q[2].X, q[3].X)), round(min(q[0].Y, q[1].Y, q[2].Y, q[3].Y)),
		round(max(q[0].X, q[1].X, q[2].X, q[3].X)), round(max(q[0].Y, q[1].Y, q[2].Y, q[3].Y)))
}

// CouldBeRectangle reports whether a camera could see a rectangle this way.
func (q Quad) CouldBeRectangle() bool {
	const (
		leastSine     = 0.55 // of a corner
		leastParallel = 0.96 // cosine between opposite sides
		leastLikeness = 0.7  // of their lengths
	)
	for i := range q {
		side, next, opposite := q.side(i), q.side(i+1), q.side(i+2)
		if !(r2.Cross(r2.Unit(side), r2.Unit(next)) > leastSine && -r2.Cos(side, opposite) > leastParallel &&
			r2.Norm(side) > leastLikeness*r2.Norm(opposite)) {
			return false
		}
	}
	return true
}
