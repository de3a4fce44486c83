package textline

// A line is drawn from the grey of the page, not from its blobs, so that a stroke too faint to be
// a blob is still there. Near the line's own blobs, whatever stands out from the paper is kept.

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

// Lengths are in body heights.
const (
	bendLength  = 4   // over which a line's course is smoothed: less would bend its letters
	levelLength = 1.5 // writing shorter than about this is left as it lies
	faintReach  = 0.6 // from a blob, within which faint ink is kept
	softEdge    = 2   // pixels around a blob
)

// strip is the part of a block along a row, with each column moved so that the row is level.
type strip struct {
	*Block
	row          *row
	left, height int
	tops         []float64 // of each column, in the block
}

func (s *Block) stripAlong(r *row) strip {
	course, extent := r.smoothed(bendLength*s.body, levelLength*s.body), extentOf(r.shapes)
	margin := int(faintReach*s.body) + softEdge
	st := strip{Block: s, row: r, left: extent.Min.X - margin, tops: make([]float64, extent.Dx()+2*margin)}
	for x := range st.tops {
		st.tops[x] = r.between(course, float64(st.left+x))
	}
	above, below := math.Inf(1), math.Inf(-1)
	for _, sh := range r.shapes {
		for _, p := range sh.pixels {
			off := float64(p.y) - st.tops[int(p.x)-st.left]
			if off < above {
				above = off
			}
			if off > below {
				below = off
			}
		}
	}
	for x := range st.tops {
		st.tops[x] += above - float64(margin)
	}
	st.height = int(below-above) + 2*margin + 2
	return st
}

// column is the part of a strip's column that is in the view. Columns are moved by whole pixels here.
type column struct{ inView, from, to int } // the index in the view that its top would have; its rows

func (st strip) columns() []column {
	columns := make([]column, len(st.tops))
	for x := max(0, -st.left); x < min(len(st.tops), st.size.X-st.left); x++ {
		top := int(math.Floor(st.tops[x]))
		start := st.toView(image.Pt(st.left+x, top))
		columns[x] = column{start.Y*st.inked.W + start.X, max(0, -top), min(st.height, st.size.Y-top)}
	}
	return columns
}

func (st strip) draw() raster.Plane {
	bounds, columns := image.Rect(0, 0, len(st.tops), st.height), st.columns()
	own, others, dark := image.NewGray(bounds), image.NewGray(bounds), image.NewGray(bounds)
	for _, sh := range st.row.shapes {
		for _, p := range sh.pixels {
			x := int(p.x) - st.left
			own.Pix[(int(p.y)-int(math.Floor(st.tops[x])))*own.Stride+x] = 1
		}
	}
	down, view, inked := st.below.Y*st.inked.W+st.below.X, st.Darkness.Map.Pix, st.inked.Pix
	for y := range st.height {
		for x, c := range columns {
			if i, inView := y*len(columns)+x, c.inView+y*down; y >= c.from && y < c.to {
				if dark.Pix[i] = view[inView]; inked[inView] && own.Pix[i] == 0 {
					others.Pix[i] = 1
				}
			}
		}
	}
	edged, near, foreign := cv.Dilate(own, softEdge), cv.Dilate(own, int(faintReach*st.body)), cv.Dilate(others, softEdge+1)
	floor := st.paperLevel(dark, edged, foreign)

	plane := raster.NewPlane(bounds.Dx(), bounds.Dy())
	for y := range st.height {
		for x, c := range columns {
			i := y*len(columns) + x
			switch level := float32(dark.Pix[i]); {
			case level == 0 || others.Pix[i] != 0:
			case edged.Pix[i] != 0:
				plane.Pix[i] = st.Unsmoothed(c.inView + y*down)
			case level > floor && near.Pix[i] != 0 && foreign.Pix[i] == 0:
				plane.Pix[i] = st.Unsmoothed(c.inView+y*down) * min(1, 2*(level-floor)/floor)
			}
		}
	}
	st.finishShift(plane)
	return plane
}

// paperLevel returns the darkness that the paper between the blobs reaches, with its noise and show-through.
func (s *Block) paperLevel(dark, own, others *image.Gray) float32 {
	const (
		least         = 0.08 // of the ink's darkness: even clean paper is taken to reach this
		most          = 0.42 // and fainter ink than this is never dropped
		paperQuantile = 0.97 // of the pixels between the blobs
		margin        = 1.2  // times that
	)
	var levels stat.Histogram
	for i, level := range dark.Pix {
		if own.Pix[i] == 0 && others.Pix[i] == 0 {
			levels[level]++
		}
	}
	return float32(max(least*s.Peak, min(most*s.Peak, margin*levels.Quantile(paperQuantile))))
}

// finishShift moves each column by the fraction of a pixel that is left.
func (st strip) finishShift(plane raster.Plane) {
	fractions := make([]float32, plane.W)
	for x, top := range st.tops {
		fractions[x] = float32(top - math.Floor(top))
	}
	for y := range plane.H - 1 {
		here, below := plane.Row(y), plane.Row(y+1)
		for x, fraction := range fractions {
			here[x] += fraction * (below[x] - here[x])
		}
	}
}

func (st strip) toBlock(p r2.Vec) r2.Vec {
	return r2.Vec{X: float64(st.left) + p.X, Y: st.tops[max(0, min(int(p.X), len(st.tops)-1))] + p.Y}
}
