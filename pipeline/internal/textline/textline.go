// Package textline cuts running handwriting or print into lines.
//
// A line is found by its strokes' upright edges. They crowd in the letters' bodies, are few among
// the vowel signs, and are absent from rules and headlines, so a ridge of them is the middle of a
// line whatever touches it. The marks are then shared out among the ridges.
package textline

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/ink"
	"vachak/pipeline/internal/raster"
)

// More than these are a pattern or noise, and give no lines.
const (
	maxMarks      = 12_000
	maxLines      = 150
	maxMarkPixels = 300_000
)

// Line is one line of writing, running from left to right and roughly level.
type Line struct {
	Width  int                 // of Ink
	Ink    func() raster.Plane // draws this line alone: grey darkness from 0 (paper) to 1, with soft edges
	ToView func(r2.Vec) r2.Vec // from Ink's pixels to those of the lifted view
}

// Find returns the lines of lifted writing in reading order, after turning the view clockwise by quarters.
func Find(lifted ink.Lifted, quarters int) []Line {
	if len(lifted.Marks) == 0 || len(lifted.Marks) > maxMarks {
		return nil
	}
	s := newSheet(lifted, quarters).refined(quarters)
	rows := s.share(s.rows())
	if kept := s.withoutSlightRows(rows); len(kept) < len(rows) {
		rows = s.share(kept)
	}
	rows = inReadingOrder(s.withoutScraps(rows))
	toView := s.View.ToPhoto.Then(lifted.View.ToPhoto.Inverse())
	lines := make([]Line, len(rows))
	for i, r := range rows {
		st := s.stripAlong(r)
		lines[i] = Line{len(st.tops), st.draw, st.mapping(toView)}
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
