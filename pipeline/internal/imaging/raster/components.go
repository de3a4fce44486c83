package raster

import (
	"bytes"
	"image"
	"iter"
	"slices"
	"unsafe"
)

// Component is a set of marked pixels that touch, at least by a corner.
type Component struct {
	Box    image.Rectangle
	Pixels []int32 // indexes into the mask, in order
}

// run is an unbroken stretch of marked pixels in one row.
type run struct {
	y, left, right int32
	earlier        int32 // a run of the same component; itself for the first
	later          int32 // the component's next run, or 0
}

// Components returns the mask's components, ordered by their first pixel.
func (m Mask) Components() []Component { return slices.Collect(m.ComponentsFrom(1)) }

// ComponentsFrom yields, in the same order, those that have at least so many pixels.
func (m Mask) ComponentsFrom(least int) iter.Seq[Component] {
	return func(yield func(Component) bool) {
		runs, area := m.joinedRuns()
		pixels := make([]int32, 0, area)
		for first := range runs {
			if int(runs[first].earlier) != first {
				continue
			}
			start, box := len(pixels), image.Rectangle{Min: image.Pt(m.W, int(runs[first].y))}
			for r := runs[first]; ; r = runs[r.later] {
				box.Min.X, box.Max = min(box.Min.X, int(r.left)), image.Pt(max(box.Max.X, int(r.right)), int(r.y)+1)
				for x := r.left; x < r.right; x++ {
					pixels = append(pixels, r.y*int32(m.W)+x)
				}
				if r.later == 0 {
					break
				}
			}
			if len(pixels)-start >= least && !yield(Component{box, pixels[start:len(pixels):len(pixels)]}) {
				return
			}
		}
	}
}

// joinedRuns finds the runs, joins each to those that it touches in the row above (union-find),
// and then chains those of each component.
func (m Mask) joinedRuns() (runs []run, area int) {
	firstOf := func(i int32) int32 {
		for runs[i].earlier != i {
			runs[i].earlier = runs[runs[i].earlier].earlier
			i = runs[i].earlier
		}
		return i
	}
	above := 0
	for y := range int32(m.H) {
		rowStart := len(runs)
		if cap(runs)-rowStart <= m.W/2 { // append alone would grow a long list by quarters
			runs = slices.Grow(runs, rowStart+m.W)
		}
		for left, right := range m.runsIn(int(y)) {
			this := int32(len(runs))
			runs, area = append(runs, run{y, int32(left), int32(right), this, 0}), area+right-left
			for above < rowStart && int(runs[above].right) < left {
				above++
			}
			for i := above; i < rowStart && int(runs[i].left) <= right; i++ {
				a, b := firstOf(int32(i)), firstOf(this)
				runs[max(a, b)].earlier = min(a, b)
			}
		}
		above = rowStart
	}
	for i := int32(len(runs)) - 1; i > 0; i-- {
		if first := firstOf(i); first != i {
			runs[i].later, runs[first].later = runs[first].later, i
		}
	}
	return runs, area
}

// runsIn yields the left and right ends of each run in a row.
func (m Mask) runsIn(y int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		row := m.rowBytes(y)
		for right := 0; ; {
			gap := bytes.IndexByte(row[right:], 1)
			if gap < 0 {
				return
			}
			left := right + gap
			if right = left + bytes.IndexByte(row[left:], 0); right < left {
				right = len(row)
			}
			if !yield(left, right) {
				return
			}
		}
	}
}

// AnyIn reports whether any pixel of a rectangle is marked.
func (m Mask) AnyIn(r image.Rectangle) bool {
	r = r.Intersect(image.Rect(0, 0, m.W, m.H))
	for y := r.Min.Y; y < r.Max.Y; y++ {
		if bytes.IndexByte(m.rowBytes(y)[r.Min.X:r.Max.X], 1) >= 0 {
			return true
		}
	}
	return false
}

// rowBytes lets the library's vector search run over a row.
func (m Mask) rowBytes(y int) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(m.Pix[y*m.W:][:m.W]))), m.W)
}

// Erase unmarks a component's pixels.
func (m Mask) Erase(c Component) {
	for _, i := range c.Pixels {
		m.Pix[i] = false
	}
}

// Paint marks them.
func (m Mask) Paint(c Component) {
	for _, i := range c.Pixels {
		m.Pix[i] = true
	}
}
