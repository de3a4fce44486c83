// Package raster holds the small-picture operations that glyph work needs, in plain Go so that
// training and recognition give the same numbers on every machine.
package raster

import (
	"image"
	"math"
)

// Plane is a picture of real values in rows, such as ink from 0 (paper) to 1.
type Plane struct {
	W, H int
	Pix  []float32
}

// NewPlane returns a plane of zeros.
func NewPlane(w, h int) Plane { return Plane{w, h, make([]float32, w*h)} }

// Darkness returns 0 for each white pixel of picture and 1 for each black one.
func Darkness(picture *image.Gray) Plane {
	p := NewPlane(picture.Rect.Dx(), picture.Rect.Dy())
	for y := range p.H {
		row := p.Row(y)
		for x, v := range picture.Pix[y*picture.Stride:][:p.W] {
			row[x] = float32(255-v) / 255
		}
	}
	return p
}

// Gray is the inverse of Darkness. Values outside 0 to 1 are clipped.
func (p Plane) Gray() *image.Gray {
	picture := image.NewGray(p.Bounds())
	for i, v := range p.Pix {
		picture.Pix[i] = uint8(255.5 - 255*min(max(v, 0), 1))
	}
	return picture
}

// Bounds returns the plane's rectangle, which starts at the origin.
func (p Plane) Bounds() image.Rectangle { return image.Rect(0, 0, p.W, p.H) }

// Row returns the values of one row, not a copy.
func (p Plane) Row(y int) []float32 { return p.Pix[y*p.W:][:p.W] }

// Crop copies a rectangle. What lies outside the plane is zero.
func (p Plane) Crop(r image.Rectangle) Plane {
	out := NewPlane(r.Dx(), r.Dy())
	shared := r.Intersect(p.Bounds())
	for y := shared.Min.Y; y < shared.Max.Y; y++ {
		copy(out.Row(y - r.Min.Y)[shared.Min.X-r.Min.X:], p.Row(y)[shared.Min.X:shared.Max.X])
	}
	return out
}

// Above marks the values greater than level.
func (p Plane) Above(level float32) Mask {
	m := NewMask(p.W, p.H)
	for i, v := range p.Pix {
		m.Pix[i] = v > level
	}
	return m
}

// Resize resamples with a tent filter, widened when shrinking so that no pixel is skipped.
func (p Plane) Resize(w, h int) Plane {
	wide, across := NewPlane(w, p.H), tentTaps(p.W, w)
	for y := range p.H {
		source, row := p.Row(y), wide.Row(y)[:len(across)]
		for x := range across {
			tap := &across[x]
			var sum float32
			for i, v := range source[tap.first:][:len(tap.weights)] {
				sum += float32(tap.weights[i] * v)
			}
			row[x] = sum
		}
	}
	out := NewPlane(w, h)
	for y, tap := range tentTaps(p.H, h) {
		row := out.Row(y)
		for i, weight := range tap.weights {
			for x, v := range wide.Row(tap.first + i)[:len(row)] {
				// The conversion stops arm64 from fusing the two steps, which would round differently.
				row[x] += float32(weight * v)
			}
		}
	}
	return out
}

// taps are the source pixels that make one resampled pixel.
type taps struct {
	first   int
	weights []float32
}

func tentTaps(from, to int) []taps {
	step := float64(from) / float64(to)
	reach := max(step, 1)
	all := make([]taps, to)
	weights := make([]float32, 0, to*int(2*reach+2))
	for i := range all {
		centre := float64((float64(i)+0.5)*step) - 0.5
		first, last := max(int(math.Ceil(centre-reach)), 0), min(int(math.Floor(centre+reach)), from-1)
		start := len(weights)
		var sum float32
		for s := first; s <= last; s++ {
			weight := float32(1 - math.Abs(float64(s)-centre)/reach)
			weights = append(weights, weight)
			sum += weight
		}
		all[i] = taps{first, weights[start:]}
		for k := range all[i].weights {
			all[i].weights[k] /= sum
		}
	}
	return all
}

// Sample reads between pixels. Outside the plane all is zero.
func (p Plane) Sample(x, y float32) float32 {
	if x <= -1 || y <= -1 || x >= float32(p.W) || y >= float32(p.H) {
		return 0
	}
	left, top := int(x+1)-1, int(y+1)-1
	fx, fy := x-float32(left), y-float32(top)
	upper := p.at(left, top)*(1-fx) + p.at(left+1, top)*fx
	lower := p.at(left, top+1)*(1-fx) + p.at(left+1, top+1)*fx
	return upper*(1-fy) + lower*fy
}

func (p Plane) at(x, y int) float32 {
	if uint(x) >= uint(p.W) || uint(y) >= uint(p.H) {
		return 0
	}
	return p.Pix[y*p.W+x]
}

// LocalMax gives each pixel the greatest value within radius pixels across and down.
func (p Plane) LocalMax(radius int) Plane {
	across, out := NewPlane(p.W, p.H), NewPlane(p.W, p.H)
	for y := range p.H {
		row := across.Row(y)
		for x, v := range p.Row(y) {
			if v > 0 {
				raise(row[max(x-radius, 0):min(x+radius+1, p.W)], v)
			}
		}
	}
	for y := range p.H {
		row := out.Row(y)
		for near := max(y-radius, 0); near <= min(y+radius, p.H-1); near++ {
			for x, v := range across.Row(near) {
				if v > row[x] {
					row[x] = v
				}
			}
		}
	}
	return out
}

func raise(values []float32, floor float32) {
	for i, v := range values {
		if v < floor {
			values[i] = floor
		}
	}
}
