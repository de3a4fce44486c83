// Package textline cuts running handwriting or print into lines.
//
// A line is found by its strokes' upright edges. They crowd in the letters' bodies, are few among
// the vowel signs, and are absent from rules and headlines, so a ridge of them is the middle of a
// line whatever touches it. The blobs are then assigned to the ridges.
//
// Lengths are in body heights: that of a letter with no vowel signs. A stem is upright stroke, by whose
// length the amount of writing is measured. A sign is a vowel sign, above or below the letters.
package textline

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
)

// More than these are a pattern or noise, and give no lines.
const (
	maxBlobs      = 12_000
	maxLines      = 150
	maxBlobPixels = 300_000
)

// Line is one line of writing, running from left to right and roughly level.
type Line struct {
	Width int // of Ink

	strip  strip
	toView geometry.Transform // from the strip's block, which may be of a corrected layer
}

// Ink draws this line alone: grey darkness from 0 (paper) to 1, with soft edges.
func (l Line) Ink() raster.Plane { return l.strip.draw() }

// ToView maps Ink's pixels to those of the layer's view.
func (l Line) ToView(p r2.Vec) r2.Vec { return l.toView.Apply(l.strip.toBlock(p)) }

// Bounds returns the box around the line's blobs, in the layer's view.
func (l Line) Bounds() image.Rectangle { return l.toView.Bounds(extentOf(l.strip.row.shapes)) }

// Holds reports whether a point of the layer's view lies among the line's letters.
func (l Line) Holds(p r2.Vec) bool {
	const reach = 0.9 // body heights
	r, body := l.strip.row, l.strip.body
	p = l.toView.Inverse().Apply(p)
	return r.reaches(p.X, endReach*body) && math.Abs(p.Y-r.at(p.X)) < reach*body
}

// Lines returns the block's lines in reading order.
func (s *Block) Lines() []Line {
	if len(s.Blobs) == 0 {
		return nil
	}
	rows := s.assign(s.rows())
	if kept := s.withoutSignRows(rows); len(kept) < len(rows) {
		rows = s.assign(kept)
	}
	rows = inReadingOrder(s.withoutScraps(rows))
	toView := s.undoing().Then(s.View.ToPhoto).Then(s.fromPhoto)
	lines := make([]Line, len(rows))
	for i, r := range rows {
		st := s.stripAlong(r)
		lines[i] = Line{len(st.tops), st, toView}
	}
	return lines
}

// inReadingOrder compares two rows where they are nearest, since they may slope.
func inReadingOrder(rows []*row) []*row {
	slices.SortStableFunc(rows, func(a, b *row) int {
		x := nearestColumn(a, b)
		return cmp.Compare(a.at(x), b.at(x))
	})
	return rows
}
