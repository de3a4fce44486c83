package aim

// Writing is ink whose strokes run in more than one direction: the smaller eigenvalue of a cell's
// structure tensor is large. Notebook rules, the paper's edge and the grain of wood each run one way.

import (
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

const (
	strokeReach = 4  // pixels; a dark line up to twice as wide is ink
	cellSide    = 16 // pixels

	inkFloor   = 0.05 // share of the paper's brightness that is not counted as ink
	grainFloor = 2    // times the picture's noise, likewise
	dimLight   = 30   // grey levels added to the paper's brightness, so that grain on a dark desk is no ink

	leastTurning = 3e-4 // mean squared slope of the ink across a cell's main direction
	shadeTurning = 3e-3 // the same, off the paper
	peerShare    = 0.2  // of the turning in the page's clear writing; fainter is a crossing of rules
	leastCells   = 2
	wordGap      = 2 * cellSide // pixels between cells of the same writing
	onPaper      = 0.9          // share of a cell
	deepestShade = 0.45         // share of the paper's brightness that is left in a shadow
)

type writing struct {
	size  image.Point
	paper paper
	ink   []float32 // darkness, as a share of the paper's brightness
	least float64   // turning, for a cell of this page to count
	cells []image.Rectangle
	box   image.Rectangle
}

// findWriting starts on the paper, and follows the writing into any shadow that was taken for desk.
// It keeps off the picture's rim, where a sliver of desk looks like ink.
func findWriting(gray, surface *image.Gray, paper paper) writing {
	w := writing{size: gray.Rect.Size(), paper: paper, ink: liftInk(gray, surface, paper)}
	marked := map[image.Rectangle]float64{}
	var onSheet []float64
	for _, cell := range cellsOf(gray.Rect.Inset(touching)) {
		if turning := w.turning(cell); turning > leastTurning {
			if marked[cell] = turning; paper.share(cell) >= onPaper {
				onSheet = append(onSheet, turning)
			}
		}
	}
	if len(onSheet) < leastCells {
		return w
	}
	w.least = max(leastTurning, peerShare*stat.Quantile(onSheet, 0.8))
	for count := -1; count < len(w.cells); {
		count = len(w.cells)
		for cell, turning := range marked {
			if w.counts(cell, turning) && (paper.share(cell) >= onPaper || slices.ContainsFunc(w.cells, cell.Inset(-wordGap).Overlaps)) {
				w.cells, w.box = append(w.cells, cell), w.box.Union(cell)
				delete(marked, cell)
			}
		}
	}
	return w
}

// counts asks more of a cell that is off the paper, since a worn desk has marks too.
func (w writing) counts(cell image.Rectangle, turning float64) bool {
	if w.paper.share(cell) >= onPaper {
		return turning >= w.least
	}
	return turning >= max(w.least, shadeTurning)
}

func liftInk(gray, surface *image.Gray, paper paper) []float32 {
	var contrasts stat.Histogram
	for y, row := range paper.rows {
		for x := row.left; x < row.right; x += paperStep {
			i := y*paperStep*gray.Stride + x
			contrasts[surface.Pix[i]-gray.Pix[i]]++
		}
	}
	// Most of a page is bare, so its usual contrast is noise.
	grain, shade := float32(grainFloor*contrasts.Quantile(0.4)), uint8(deepestShade*paper.light)
	ink := make([]float32, len(gray.Pix))
	for i, light := range surface.Pix {
		if contrast := float32(light-gray.Pix[i]) - grain; contrast > 0 && light >= shade {
			ink[i] = max(0, contrast/(float32(light)+dimLight)-inkFloor)
		}
	}
	return ink
}

// reaches reports whether the writing goes on into a part of the picture.
func (w writing) reaches(part image.Rectangle) bool {
	count := 0
	for _, cell := range cellsOf(part) {
		// The ragged edge of a page has no writing just inside it.
		leadsTo := func(inner image.Rectangle) bool {
			return inner.Overlaps(cell.Inset(-wordGap)) && !inner.Overlaps(part.Inset(-touching))
		}
		if w.counts(cell, w.turning(cell)) && slices.ContainsFunc(w.cells, leadsTo) {
			count++
		}
	}
	return count >= leastCells
}

func (w writing) turning(cell image.Rectangle) float64 {
	inner := cell.Intersect(image.Rectangle{Max: w.size}.Inset(1))
	if inner.Empty() {
		return 0
	}
	var xx, xy, yy float32
	for y := inner.Min.Y; y < inner.Max.Y; y++ {
		for i := y*w.size.X + inner.Min.X; i < y*w.size.X+inner.Max.X; i++ {
			// Scharr's weights, since a plain difference sees corners along a thin slanting line.
			above, below := w.ink[i-w.size.X-1:][:3], w.ink[i+w.size.X-1:][:3]
			dx := (3*(above[2]-above[0]+below[2]-below[0]) + 10*(w.ink[i+1]-w.ink[i-1])) / 16
			dy := (3*(below[0]-above[0]+below[2]-above[2]) + 10*(below[1]-above[1])) / 16
			xx, xy, yy = xx+dx*dx, xy+dx*dy, yy+dy*dy
		}
	}
	const straightness = 0.1 // share of the main direction that even a straight line shows across it
	mean, spread := float64(xx+yy)/2, math.Hypot(float64(xx-yy)/2, float64(xy))
	return (mean - spread - straightness*(mean+spread)) / float64(inner.Dx()*inner.Dy())
}

func cellsOf(part image.Rectangle) []image.Rectangle {
	var cells []image.Rectangle
	for y := part.Min.Y; y < part.Max.Y; y += cellSide {
		for x := part.Min.X; x < part.Max.X; x += cellSide {
			cells = append(cells, image.Rect(x, y, x+cellSide, y+cellSide).Intersect(part))
		}
	}
	return cells
}
