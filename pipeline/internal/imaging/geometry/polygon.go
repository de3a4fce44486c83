package geometry

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Polygon is convex, with its corners clockwise on the screen.
type Polygon []r2.Vec

// Corners returns a rectangle as a polygon.
func Corners(r image.Rectangle) Polygon {
	x0, y0, x1, y1 := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return Polygon{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

// Hull returns the convex hull of points, which it sorts.
func Hull(points []r2.Vec) Polygon {
	slices.SortFunc(points, func(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	var outline Polygon
	for range 2 { // along the top, then back along the bottom
		start := len(outline)
		for _, p := range points {
			for n := len(outline); n >= start+2 && r2.Cross(outline.Side(n-2), r2.Sub(p, outline[n-1])) <= 0; n-- {
				outline = outline[:n-1]
			}
			outline = append(outline, p)
		}
		outline = outline[:max(start, len(outline)-1)]
		slices.Reverse(points)
	}
	return outline
}

// At returns corner i, counting round and round.
func (p Polygon) At(i int) r2.Vec { return p[(i+len(p))%len(p)] }

// Side runs from corner i to the next.
func (p Polygon) Side(i int) r2.Vec { return r2.Sub(p.At(i+1), p.At(i)) }

// Area is in square pixels.
func (p Polygon) Area() (area float64) {
	for i := range p {
		area += r2.Cross(r2.Sub(p[i], p[0]), p.Side(i)) / 2
	}
	return math.Abs(area)
}

// Mapped moves each corner by a transform.
func (p Polygon) Mapped(t Transform) Polygon {
	moved := make(Polygon, len(p))
	for i, corner := range p {
		moved[i] = t.Apply(corner)
	}
	return moved
}

// Bounds returns the smallest rectangle that holds the polygon.
func (p Polygon) Bounds() image.Rectangle {
	const slack = 1e-6 // so that rounding error does not add a pixel
	low, high := p[0], p[0]
	for _, c := range p {
		low, high = r2.Vec{X: min(low.X, c.X), Y: min(low.Y, c.Y)}, r2.Vec{X: max(high.X, c.X), Y: max(high.Y, c.Y)}
	}
	return image.Rect(int(math.Floor(low.X+slack)), int(math.Floor(low.Y+slack)), int(math.Ceil(high.X-slack)), int(math.Ceil(high.Y-slack)))
}

// Quad returns a quadrilateral around p, by dropping the sides whose loss adds least area.
// Its first side is the one that points most nearly to the right.
func (p Polygon) Quad() (Polygon, bool) {
	p = slices.Clone(p)
	for len(p) > 4 {
		best, least, apex := -1, math.Inf(1), r2.Vec{}
		for i := range p {
			before, side, after := p.Side(i-1), p.Side(i), p.Side(i+1)
			if meet := r2.Cross(before, after); meet > 0 {
				reach := r2.Scale(r2.Cross(side, after)/meet, before)
				if added := r2.Cross(reach, side); added < least {
					best, least, apex = i, added, r2.Add(p[i], reach)
				}
			}
		}
		if best < 0 {
			return nil, false
		}
		p[(best+1)%len(p)] = apex
		p = slices.Delete(p, best, best+1)
	}
	top := 0
	for i := range p {
		if r2.Unit(p.Side(i)).X > r2.Unit(p.Side(top)).X {
			top = i
		}
	}
	return slices.Concat(p[top:], p[:top]), len(p) == 4
}

// Span is the pixels of one row from Left up to, but not including, Right.
type Span struct{ Left, Right int }

// Spans returns, for each row of a picture, the pixels whose centres lie inside p.
func (p Polygon) Spans(size image.Point) []Span {
	spans := make([]Span, size.Y)
	for row := range spans {
		y, left, right := float64(row)+0.5, float64(size.X), 0.0
		for i, from := range p {
			if to := p.At(i + 1); (from.Y <= y) != (to.Y <= y) {
				x := from.X + (y-from.Y)/(to.Y-from.Y)*(to.X-from.X)
				left, right = min(left, x), max(right, x)
			}
		}
		if left, right = max(left, 0), min(right, float64(size.X)); left < right {
			spans[row] = Span{int(math.Round(left)), int(math.Round(right))}
		}
	}
	return spans
}
