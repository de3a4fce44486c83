package ruling

import (
	"cmp"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
)

const (
	smallestCell = 8    // reduced pixels of paper across
	mostCells    = 1500 // at each level
)

// inkLevels are the darknesses tried as the edge of a rule: faint rules close at the first, and
// grainy or show-through paper clears at the last.
var inkLevels = [...]uint8{3, 7, 15, 36}

func (p *Photo) findClosed() {
	thick := cv.Dilate(p.dark, 1)
	var found [len(inkLevels)][]Quad
	parallel.For(len(inkLevels), func(i int) { found[i] = enclosed(thick, inkLevels[i]) })
	var cells []Cell
	for _, inside := range slices.Concat(found[:]...) {
		q := inside.Grown(2).Mapped(func(v r2.Vec) r2.Vec { return r2.Scale(float64(p.step), v) })
		centre, area := q.Centre(), q.Area()
		if slices.ContainsFunc(cells, func(c Cell) bool { return c.Contains(centre) && alike(c.Area(), area) }) {
			continue
		}
		if cell := p.snap(q, 4*float64(p.step)); cell.Seen() && p.standsOut(cell) {
			cells = append(cells, cell)
		}
	}
	cells = innermost(cells)
	p.Closed = make([]Quad, len(cells))
	var strengths stat.Weighted
	for i, cell := range cells {
		p.Closed[i] = cell.Quad
		strengths.Add(cell.strength, cell.Short())
	}
	p.rule = strengths.Quantile(0.5)
}

// standsOut tells rules around paper from a chance gap in the grain of a desk.
func (p *Photo) standsOut(cell Cell) bool {
	const (
		dots         = 6   // samples along each side
		contrast     = 4   // times the darkness inside, that the rules must have
		faintest     = 4   // darkness that they must have beyond that
		bareQuantile = 0.3 // of the samples: low enough to pass under writing
	)
	var inside [dots * dots]float64
	for i := range inside {
		inside[i] = p.Dark(cell.At((float64(i%dots)+1.5)/(dots+2), (float64(i/dots)+1.5)/(dots+2)))
	}
	return cell.strength > faintest+contrast*stat.Quantile(inside[:], bareQuantile)
}

// alike reports whether two areas may be measures of one cell.
func alike(a, b float64) bool {
	const leastRatio = 0.65 // above a half, so that a cell is told from two that have run together
	return min(a, b) > leastRatio*max(a, b)
}

// innermost drops the loops of letters and the pieces that writing cuts from a cell, and then any
// frame around other cells.
func innermost(cells []Cell) []Cell {
	const (
		loop            = 0.36 // of the typical cell's shorter side
		cleaner         = 0.25 // share of a side
		typicalQuantile = 0.6  // above the middle, since some of the cells are loops
		mostPieces      = 5    // times a piece's area, past which what holds it is a frame
	)
	var sides []float64
	for _, cell := range cells {
		sides = append(sides, cell.Short())
	}
	typical := stat.Quantile(sides, typicalQuantile)
	slices.SortStableFunc(cells, func(a, b Cell) int { return cmp.Compare(a.Area(), b.Area()) })
	var kept []Cell
	for i, cell := range cells {
		cutFrom := func(whole Cell) bool {
			return whole.clean > cell.clean+cleaner && whole.Contains(cell.Centre()) && whole.Area() < mostPieces*cell.Area()
		}
		if cell.Short() > loop*typical && !slices.ContainsFunc(cells[i+1:], cutFrom) && !slices.ContainsFunc(kept, func(c Cell) bool { return cell.Contains(c.Centre()) }) {
			kept = append(kept, cell)
		}
	}
	return kept
}

// run is a stretch of paper in one row. Runs that touch lead, parent by parent, to the first of them.
type run struct{ y, left, right, parent int32 }

func root(runs []run, i int32) int32 {
	for runs[i].parent != i {
		runs[i].parent = runs[runs[i].parent].parent
		i = runs[i].parent
	}
	return i
}

func paperRuns(dark *image.Gray, level uint8) []run {
	const usualRun = 32 // pixels
	runs := make([]run, 0, len(dark.Pix)/usualRun)
	above := int32(0)
	for y := range int32(dark.Rect.Dy()) {
		row, first := dark.Pix[int(y)*dark.Stride:][:dark.Stride], int32(len(runs))
		for x := 0; x < len(row); x++ {
			left := x
			for x < len(row) && row[x] < level {
				x++
			}
			if x == left {
				continue
			}
			this := int32(len(runs))
			runs = append(runs, run{y, int32(left), int32(x), this})
			for above < first && runs[above].right <= int32(left) {
				above++
			}
			for i := above; i < first && runs[i].left < int32(x); i++ {
				a, b := root(runs, i), root(runs, this)
				runs[max(a, b)].parent = min(a, b)
			}
		}
		above = first
	}
	return runs
}

// enclosed returns the four-sided patches of paper that do not reach the picture's edge.
func enclosed(dark *image.Gray, level uint8) (quads []Quad) {
	runs := paperRuns(dark, level)
	areas := make([]int32, len(runs))
	for i, r := range runs {
		areas[root(runs, int32(i))] += r.right - r.left
	}
	var patches [][]run // each as one run a row, so that writing leaves no holes
	patchOf := make([]int32, len(runs))
	for i, r := range runs {
		first := root(runs, int32(i))
		if areas[first] < smallestCell*smallestCell {
			continue
		}
		if first == int32(i) {
			patchOf[i], patches = int32(len(patches)), append(patches, nil)
		}
		if rows := &patches[patchOf[first]]; len(*rows) > 0 && (*rows)[len(*rows)-1].y == r.y {
			(*rows)[len(*rows)-1].right = r.right
		} else {
			*rows = append(*rows, r)
		}
	}
	for _, rows := range patches {
		if q, ok := fitQuad(rows, dark.Rect); ok && len(quads) < mostCells {
			quads = append(quads, q)
		}
	}
	return quads
}

func fitQuad(rows []run, frame image.Rectangle) (Quad, bool) {
	const leastFill, mostFill = 0.7, 1.25 // a circle fills 1.57 of the square inside it
	outline, area := make([]r2.Vec, 0, 2*len(rows)), 0.0
	for _, r := range rows {
		if r.y == 0 || r.left == 0 || int(r.y) == frame.Max.Y-1 || int(r.right) == frame.Max.X {
			return Quad{}, false
		}
		y := float64(r.y) + 0.5
		outline, area = append(outline, r2.Vec{X: float64(r.left), Y: y}, r2.Vec{X: float64(r.right), Y: y}), area+float64(r.right-r.left)
	}
	farthest := func(measure func(r2.Vec) float64) r2.Vec {
		return slices.MaxFunc(outline, func(a, b r2.Vec) int { return cmp.Compare(measure(a), measure(b)) })
	}
	var q Quad
	q[0] = farthest(func(v r2.Vec) float64 { return r2.Norm2(r2.Sub(v, outline[len(rows)])) })
	q[2] = farthest(func(v r2.Vec) float64 { return r2.Norm2(r2.Sub(v, q[0])) })
	for _, i := range []int{1, 3, 0, 2, 1, 3} {
		diagonal := r2.Sub(q[(i+1)%4], q[(i+3)%4])
		q[i] = farthest(func(v r2.Vec) float64 { return r2.Cross(v, diagonal) })
	}
	return q, q.Short() >= smallestCell && area > leastFill*q.Area() && area < mostFill*q.Area() && q.CouldBeRectangle()
}
