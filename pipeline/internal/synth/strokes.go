// Package synth writes synthetic handwriting. Letters from fonts, and real ones, are thinned to
// the path of a pen, bent as a hand would bend them, and drawn again.
package synth

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
)

// Stroke is the path of a pen between touching the paper and leaving it. Y runs down.
type Stroke []r2.Vec

// Strokes is a piece of writing. Its methods return new strokes and leave it alone.
type Strokes []Stroke

// Length returns how far the pen travels.
func (s Stroke) Length() float64 {
	var length float64
	for i := 1; i < len(s); i++ {
		length += r2.Norm(r2.Sub(s[i], s[i-1]))
	}
	return length
}

// Box returns the bounds of the pen's path.
func (s Strokes) Box() r2.Box {
	box := r2.Box{Min: r2.Vec{X: math.Inf(1), Y: math.Inf(1)}, Max: r2.Vec{X: math.Inf(-1), Y: math.Inf(-1)}}
	for _, stroke := range s {
		for _, p := range stroke {
			box.Min.X, box.Min.Y = min(box.Min.X, p.X), min(box.Min.Y, p.Y)
			box.Max.X, box.Max.Y = max(box.Max.X, p.X), max(box.Max.Y, p.Y)
		}
	}
	return box
}

// Span returns the longer side of Box, and is never zero.
func (s Strokes) Span() float64 {
	size := s.Box().Size()
	return max(size.X, size.Y, 1e-6)
}

// Map moves every point.
func (s Strokes) Map(move func(r2.Vec) r2.Vec) Strokes {
	out := make(Strokes, len(s))
	for i, stroke := range s {
		out[i] = make(Stroke, len(stroke))
		for j, p := range stroke {
			out[i][j] = move(p)
		}
	}
	return out
}

// Fit stretches the writing to fill box.
func (s Strokes) Fit(box r2.Box) Strokes {
	from := s.Box()
	sx, sy := box.Size().X/max(from.Size().X, 1e-6), box.Size().Y/max(from.Size().Y, 1e-6)
	return s.Map(func(p r2.Vec) r2.Vec {
		return r2.Vec{X: box.Min.X + (p.X-from.Min.X)*sx, Y: box.Min.Y + (p.Y-from.Min.Y)*sy}
	})
}

// Place scales the writing to a height, keeping its shape, with its top left corner at x, y.
func (s Strokes) Place(x, y, height float64) Strokes {
	box := s.Box()
	scale := height / max(box.Size().Y, s.Span()/20)
	return s.Map(func(p r2.Vec) r2.Vec { return r2.Add(r2.Vec{X: x, Y: y}, r2.Scale(scale, r2.Sub(p, box.Min))) })
}

// Curve returns a smooth stroke through points given as x, y, x, y and so on.
func Curve(xy ...float64) Stroke {
	const steps = 8
	count := len(xy) / 2
	at := func(i int) r2.Vec { i = min(max(i, 0), count-1); return r2.Vec{X: xy[2*i], Y: xy[2*i+1]} }
	stroke := make(Stroke, 0, count*steps)
	for i := range count - 1 {
		a, b, c, d := at(i-1), at(i), at(i+1), at(i+2)
		for step := range steps {
			t := float64(step) / steps
			stroke = append(stroke, r2.Vec{X: catmullRom(a.X, b.X, c.X, d.X, t), Y: catmullRom(a.Y, b.Y, c.Y, d.Y, t)})
		}
	}
	return append(stroke, at(count-1))
}

func catmullRom(a, b, c, d, t float64) float64 {
	return b + 0.5*t*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))
}

// Draw inks the strokes at scale pixels a unit with a round pen, on a plane that just holds them.
func (s Strokes) Draw(scale, penWidth float64) raster.Plane {
	box, margin := s.Box(), penWidth/2+1
	plane := raster.NewPlane(int(box.Size().X*scale+2*margin)+1, int(box.Size().Y*scale+2*margin)+1)
	s.Map(func(p r2.Vec) r2.Vec {
		return r2.Add(r2.Scale(scale, r2.Sub(p, box.Min)), r2.Vec{X: margin, Y: margin})
	}).DrawOn(plane, penWidth)
	return plane
}

// DrawOn inks strokes that are already in the plane's pixels.
func (s Strokes) DrawOn(plane raster.Plane, penWidth float64) {
	for _, stroke := range s {
		for i := range stroke {
			drawSegment(plane, stroke[max(i-1, 0)], stroke[i], penWidth/2)
		}
	}
}

func drawSegment(plane raster.Plane, a, b r2.Vec, radius float64) {
	along := r2.Sub(b, a)
	lengthSquared, reach := max(r2.Norm2(along), 1e-9), radius+0.5
	left, right := max(int(min(a.X, b.X)-reach), 0), min(int(max(a.X, b.X)+reach)+1, plane.W)
	top, bottom := max(int(min(a.Y, b.Y)-reach), 0), min(int(max(a.Y, b.Y)+reach)+1, plane.H)
	for y := top; y < bottom; y++ {
		row := plane.Row(y)
		for x := left; x < right; x++ {
			if row[x] == 1 {
				continue
			}
			p := r2.Vec{X: float64(x) - a.X, Y: float64(y) - a.Y}
			t := clamp(r2.Dot(p, along)/lengthSquared, 0, 1)
			if cover := float32(clamp(reach-math.Sqrt(r2.Norm2(r2.Sub(p, r2.Scale(t, along)))), 0, 1)); cover > row[x] {
				row[x] = cover
			}
		}
	}
}

func clamp(v, low, high float64) float64 {
	if v < low {
		return low
	}
	if v > high {
		return high
	}
	return v
}
