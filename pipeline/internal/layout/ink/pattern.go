package ink

// Cloth, mesh, halftone and noise can have as much contrast as ink, and some slice of them always
// looks like a glyph. But writing leaves most of the paper bare, and lies in lines with lanes between.

import (
	"image"
	"math"
)

// Lengths are in stroke widths.
const (
	patternSide = 100 // anything narrower may be a tight crop of a word or two
	laneLength  = 80  // of the bare stretches that are looked for between lines: a few words
)

// isMesh reports whether a blob is a close net that spreads much further than any word, both ways.
func (m Blob) isMesh() bool {
	const leastCover = 0.12 // of its box
	return float64(min(m.Box.Dx(), m.Box.Dy())) > patternSide*m.Stroke && float64(len(m.Pixels)) > leastCover*float64(m.Box.Dx()*m.Box.Dy())
}

// isPattern reports whether the blobs are too dense, or too many and either too solid or too
// evenly spread, for handwriting. Close, bold print may be as dense.
func (w Writing) isPattern(viewWidth int) bool {
	const (
		manyBlobs  = 400  // fewer may be a crowded note
		leastLanes = 0.06 // share of the extent that writing leaves bare between its lines
		pageCover  = 0.18 // share of its extent that writing may cover
		cropCover  = 7    // stroke widths: a crop may be denser by this over its side
	)
	if len(w.Blobs) == 0 {
		return false
	}
	if len(w.Blobs) > manyBlobs && w.GlyphSize() <= solidSpan*w.Stroke {
		return true
	}
	extent := w.Extent(0)
	side := float64(min(extent.Dx(), extent.Dy())) / w.Stroke
	if inkOf(w.Blobs) > (pageCover+cropCover/side)*float64(extent.Dx()*extent.Dy()) {
		return true
	}
	return len(w.Blobs) > manyBlobs && side > patternSide &&
		math.Max(w.lanes(extent, viewWidth, true), w.lanes(extent, viewWidth, false)) < leastLanes
}

// lanes returns the share of an extent that lies in nearly bare lanes, which run across or down.
func (w Writing) lanes(extent image.Rectangle, viewWidth int, across bool) float64 {
	const nearlyBare = 0.3 // of the mean ink
	long, narrow := int(laneLength*w.Stroke), int(math.Ceil(w.Stroke))
	cell := image.Pt(narrow, long)
	if across {
		cell = image.Pt(long, narrow)
	}
	columns, rows := extent.Dx()/cell.X, extent.Dy()/cell.Y
	counts, total := make([]int32, columns*rows), 0
	for _, blob := range w.Blobs {
		for _, i := range blob.Pixels {
			if x, y := (int(i)%viewWidth-extent.Min.X)/cell.X, (int(i)/viewWidth-extent.Min.Y)/cell.Y; x < columns && y < rows {
				counts[y*columns+x]++
				total++
			}
		}
	}
	bare := 0
	for _, count := range counts {
		if float64(count) < nearlyBare*float64(total)/float64(len(counts)) {
			bare++
		}
	}
	return float64(bare) / float64(len(counts))
}
