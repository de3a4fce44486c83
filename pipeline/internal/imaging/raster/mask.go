package raster

import "image"

// Mask marks pixels, in rows.
type Mask struct {
	W, H int
	Pix  []bool
}

// NewMask returns a mask with nothing marked.
func NewMask(w, h int) Mask { return Mask{w, h, make([]bool, w*h)} }

// At reports whether a pixel is marked. None outside the mask is.
func (m Mask) At(x, y int) bool {
	return uint(x) < uint(m.W) && uint(y) < uint(m.H) && m.Pix[y*m.W+x]
}

// Count returns the number of marked pixels.
func (m Mask) Count() int {
	count := 0
	for _, on := range m.Pix {
		if on {
			count++
		}
	}
	return count
}

// Extent returns the smallest rectangle that holds every marked pixel.
func (m Mask) Extent() image.Rectangle {
	left, top, right, bottom := m.W, m.H, 0, 0
	for y := range m.H {
		for x, on := range m.Pix[y*m.W:][:m.W] {
			if on {
				left, top, right, bottom = min(left, x), min(top, y), max(right, x+1), y+1
			}
		}
	}
	if right == 0 {
		return image.Rectangle{}
	}
	return image.Rect(left, top, right, bottom)
}

// Inverse marks what m does not.
func (m Mask) Inverse() Mask {
	out := NewMask(m.W, m.H)
	for i, on := range m.Pix {
		out.Pix[i] = !on
	}
	return out
}

// Transposed swaps rows and columns.
func (m Mask) Transposed() Mask {
	out := NewMask(m.H, m.W)
	for y := range m.H {
		for x := range m.W {
			out.Pix[x*m.H+y] = m.Pix[y*m.W+x]
		}
	}
	return out
}

// Distance gives each pixel its distance to the nearest marked one, in pixels, to within 6%
// (a chamfer of 3 for a side and 4 for a corner). With nothing marked, all are very far.
func (m Mask) Distance() Plane {
	const side, corner, far = 3, 4, 1 << 24
	stride := m.W + 2
	d := make([]int32, stride*(m.H+2))
	for i := range d {
		d[i] = far
	}
	for y := range m.H {
		above, row := d[y*stride:][:stride], d[(y+1)*stride:][:stride]
		for x, on := range m.Pix[y*m.W:][:m.W] {
			row[x+1] = min(row[x]+side, above[x]+corner, above[x+1]+side, above[x+2]+corner)
			if on {
				row[x+1] = 0
			}
		}
	}
	out := NewPlane(m.W, m.H)
	for y := m.H - 1; y >= 0; y-- {
		row, below, result := d[(y+1)*stride:][:stride], d[(y+2)*stride:][:stride], out.Row(y)
		for x := m.W - 1; x >= 0; x-- {
			row[x+1] = min(row[x+1], row[x+2]+side, below[x]+corner, below[x+1]+side, below[x+2]+corner)
			result[x] = float32(row[x+1]) / side
		}
	}
	return out
}

// StrokeWidth estimates the width of the marked strokes as twice their area over their outline.
func (m Mask) StrokeWidth() float64 {
	area, edges := 0, 0
	for y := range m.H {
		for x, on := range m.Pix[y*m.W:][:m.W] {
			if !on {
				continue
			}
			area++
			if !m.At(x-1, y) {
				edges += 2
			}
			if !m.At(x, y-1) {
				edges += 2
			}
		}
	}
	if area == 0 {
		return 0
	}
	// Counting pixel sides makes a curved outline 4/π times too long.
	const sidesPerLength = 1.273
	return 2 * sidesPerLength * float64(area) / float64(edges)
}
