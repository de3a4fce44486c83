// Package geometry has perspective transforms, convex polygons, and the frames through which a photo is viewed.
package geometry

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Transform is a perspective map of the plane: a 3x3 matrix in rows.
// Pixel x covers the coordinates from x to x+1.
type Transform [9]float64

// Shift returns the map that moves by x, y.
func Shift(x, y float64) Transform { return Transform{1, 0, x, 0, 1, y, 0, 0, 1} }

// Scale returns the map that stretches about the origin.
func Scale(x, y float64) Transform { return Transform{x, 0, 0, 0, y, 0, 0, 0, 1} }

// Turn returns the map that turns clockwise on the screen about the origin.
func Turn(radians float64) Transform {
	sin, cos := math.Sincos(radians)
	return Transform{cos, -sin, 0, sin, cos, 0, 0, 0, 1}
}

// OntoQuad returns the map that takes the unit square to a convex quadrilateral, whose corners
// run clockwise from the top left.
func OntoQuad(q [4]r2.Vec) Transform {
	right, bottom := r2.Sub(q[1], q[2]), r2.Sub(q[3], q[2])
	warp := r2.Add(r2.Sub(q[0], q[1]), r2.Sub(q[2], q[3]))
	g, h := r2.Cross(warp, bottom)/r2.Cross(right, bottom), r2.Cross(right, warp)/r2.Cross(right, bottom)
	return Transform{
		(1+g)*q[1].X - q[0].X, (1+h)*q[3].X - q[0].X, q[0].X,
		(1+g)*q[1].Y - q[0].Y, (1+h)*q[3].Y - q[0].Y, q[0].Y,
		g, h, 1,
	}
}

// Apply maps a point.
func (t Transform) Apply(p r2.Vec) r2.Vec {
	w := t[6]*p.X + t[7]*p.Y + t[8]
	return r2.Vec{X: (t[0]*p.X + t[1]*p.Y + t[2]) / w, Y: (t[3]*p.X + t[4]*p.Y + t[5]) / w}
}

// Then returns the map that applies t and then next.
func (t Transform) Then(next Transform) (both Transform) {
	for i := range both {
		row, column := i/3*3, i%3
		both[i] = next[row]*t[column] + next[row+1]*t[column+3] + next[row+2]*t[column+6]
	}
	return both
}

// Inverse returns the map that undoes t. The adjugate serves, since a common factor changes nothing.
func (t Transform) Inverse() Transform {
	return Transform{
		t[4]*t[8] - t[5]*t[7], t[2]*t[7] - t[1]*t[8], t[1]*t[5] - t[2]*t[4],
		t[5]*t[6] - t[3]*t[8], t[0]*t[8] - t[2]*t[6], t[2]*t[3] - t[0]*t[5],
		t[3]*t[7] - t[4]*t[6], t[1]*t[6] - t[0]*t[7], t[0]*t[4] - t[1]*t[3],
	}
}

// Bounds returns the smallest rectangle that holds the image of r.
func (t Transform) Bounds(r image.Rectangle) image.Rectangle {
	return Corners(r).Mapped(t).Bounds()
}

// Frame is a way of looking at a photo: a picture's size, and where in the photo its pixels lie.
type Frame struct {
	Size    image.Point
	ToPhoto Transform
}

// Scaled returns the same view with factor times the pixels along each side.
func (f Frame) Scaled(factor float64) Frame {
	side := func(n int) int { return max(1, int(math.Round(float64(n)*factor))) }
	return Frame{image.Pt(side(f.Size.X), side(f.Size.Y)), Scale(1/factor, 1/factor).Then(f.ToPhoto)}
}

// Cropped returns the view of a part of the frame.
func (f Frame) Cropped(r image.Rectangle) Frame {
	return Frame{r.Size(), Shift(float64(r.Min.X), float64(r.Min.Y)).Then(f.ToPhoto)}
}

// Levelled returns the view, grown to lose nothing, in which lines that sloped down by an angle are level.
func (f Frame) Levelled(radians float64) Frame {
	turned := Frame{ToPhoto: Turn(radians).Then(f.ToPhoto)}
	return turned.Cropped(Turn(-radians).Bounds(image.Rectangle{Max: f.Size}))
}

// Room returns the greatest factor by which the frame can be scaled and stay within a number of pixels.
func (f Frame) Room(pixels float64) float64 {
	const longestSide = 16_000 // pixels: well within what OpenCV warps, and what an int16 holds
	w, h := float64(f.Size.X), float64(f.Size.Y)
	return min(math.Sqrt(pixels/(w*h)), longestSide/max(w, h))
}

// Zoom returns how many of the frame's pixels span one of the photo's, at its centre.
func (f Frame) Zoom() float64 {
	centre := image.Pt(f.Size.X/2, f.Size.Y/2)
	pixel := Corners(image.Rectangle{centre, centre.Add(image.Pt(1, 1))})
	return 1 / math.Sqrt(pixel.Mapped(f.ToPhoto).Area())
}
