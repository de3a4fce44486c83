// Package register lays a blank form over a photo of a filled one.
//
// A grid fits itself one column along, and upside down. So every fit that explains many cells is
// followed out to the last rule and weighed by the print, and the best must leave nothing over and
// have no close rival.
package register

import (
	"errors"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	mapSide   = 700  // squares along the map of the blank's cells
	cornerGap = 0.27 // of a box's shorter side, within which its corner is taken to be a cell's
)

// Template is a blank form, prepared for registration. It is safe for concurrent use.
type Template struct {
	plan    *ruling.Plan
	patches []patch
	boxes   []box
	needed  []int // the cells of the tables that hold boxes

	square  float64 // pixels
	mapSize image.Point
	cellMap []int16 // for each square, its cell plus one
}

// box is a place to be read, with its corners moved onto the blank's rules.
type box struct {
	ruling.Quad
	cells []int // that it lies in
}

// NewTemplate prepares an upright blank, with the boxes that will be wanted from each photo.
func NewTemplate(picture image.Image, boxes []image.Rectangle) (*Template, error) {
	blank := ruling.NewPhoto(picture).Best()
	cells := blankCells(blank, boxes)
	if len(cells) == 0 {
		return nil, errors.New("no ruled cells show in it: use a sharp picture of a form with a table or boxes")
	}
	t := &Template{plan: ruling.NewPlan(cells)}
	t.mapCells(blank.Size)
	for _, r := range boxes {
		t.boxes = append(t.boxes, t.newBox(r))
	}
	t.patches = t.findPatches(blank)
	for _, table := range t.plan.Tables {
		holds := func(b box) bool { return len(b.cells) > 0 && slices.Contains(table, b.cells[0]) }
		if slices.ContainsFunc(t.boxes, holds) {
			t.needed = append(t.needed, table...)
		}
	}
	if len(t.needed) == 0 {
		return nil, errors.New("none of the form's boxes lies in a ruled cell of it")
	}
	return t, nil
}

// blankCells returns the closed cells, upright, and any box that is ruled but has a gap in its rules.
func blankCells(blank *ruling.Photo, boxes []image.Rectangle) (cells []ruling.Quad) {
	for _, q := range blank.Closed {
		cells = append(cells, q.Upright(geometry.Scale(1, 1)))
	}
	for _, r := range boxes {
		q := ruling.QuadOf(r)
		if !slices.ContainsFunc(cells, func(c ruling.Quad) bool { return c.Contains(q.Centre()) || q.Contains(c.Centre()) }) {
			if cell := blank.Snap(q); cell.Seen() {
				cells = append(cells, cell.Quad)
			}
		}
	}
	return cells
}

func (t *Template) mapCells(size image.Point) {
	t.square = float64(max(size.X, size.Y)) / mapSide
	t.mapSize = image.Pt(int(float64(size.X)/t.square)+1, int(float64(size.Y)/t.square)+1)
	t.cellMap = make([]int16, t.mapSize.X*t.mapSize.Y)
	for i, cell := range t.plan.Cells {
		small := cell.Mapped(func(v r2.Vec) r2.Vec { return r2.Scale(1/t.square, v) })
		r := small.Bounds().Intersect(image.Rectangle{Max: t.mapSize})
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				if small.Contains(r2.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}) {
					t.cellMap[y*t.mapSize.X+x] = int16(i + 1)
				}
			}
		}
	}
}

// cellAt returns the cell at a point of the blank, or -1.
func (t *Template) cellAt(p r2.Vec) int {
	x, y := p.X/t.square, p.Y/t.square
	if !(x >= 0 && y >= 0 && x < float64(t.mapSize.X) && y < float64(t.mapSize.Y)) {
		return -1
	}
	return int(t.cellMap[int(y)*t.mapSize.X+int(x)]) - 1
}

func (t *Template) newBox(r image.Rectangle) box {
	given := ruling.QuadOf(r)
	b := box{Quad: given}
	for i, cell := range t.plan.Cells {
		if !given.Contains(cell.Centre()) && !cell.Contains(given.Centre()) {
			continue
		}
		b.cells = append(b.cells, i)
		for k := range cell {
			if ruling.Distance(cell[k], given[k]) < cornerGap*given.Short() {
				b.Quad[k] = cell[k]
			}
		}
	}
	return b
}

// Verdict is how well a photo fits a form.
type Verdict int

// The verdicts.
const (
	NoTable    Verdict = iota
	WrongForm          // or too much of it is hidden to tell
	OutOfFrame         // the form, but part of a table is cut off
	Fits
)

// Result is a form as found in a photo.
type Result struct {
	Verdict Verdict
	Boxes   []Box         // in the order given; nil unless it is certain which cell is which
	Cells   []ruling.Cell // all of the blank's, for showing
}

// Box is a place to be read.
type Box struct {
	ruling.Quad
	Aspect     float64           // its width over its height, on the blank
	Visibility ruling.Visibility // the worst of its cells'
}

// Search is Find, tried again on a finer view if the form does not show. It returns the view that it used.
func (t *Template) Search(photo *ruling.Photo) (*ruling.Photo, Result) {
	found := t.Find(photo)
	if found.Verdict <= WrongForm {
		if finer := photo.Finer(); finer != nil {
			if again := t.Find(finer); again.Verdict > found.Verdict {
				return finer, again
			}
		}
	}
	return photo, found
}

// Find registers a photo.
func (t *Template) Find(photo *ruling.Photo) Result {
	trials := t.trials(photo, photo.Closed)
	// Where few cells are closed, too many fits tie for all to be tried. Even a wrong one traces the rest.
	if len(trials) > 0 && trials[0].seen < 1 {
		if traced := trials[0].traced(); len(traced) > trials[0].matched*4/3 {
			trials = t.trials(photo, traced)
		}
	}
	// Any lone box, such as the edge of a patterned page, fits a form that is otherwise out of frame.
	if len(trials) == 0 || !trials[0].plausible() || trials[0].cutOff > mostCutOff && len(photo.Closed) == 1 {
		return t.misfit(photo, trials)
	}
	best := trials[0]
	result := Result{Verdict: Fits, Cells: best.placed.Cells}
	if best.cutOff > 0 {
		result.Verdict = OutOfFrame
	}
	if best.cutOff > mostCutOff || len(trials) > 1 && trials[1].plausible() && best.score()-trials[1].score() < clearLead {
		if result.Verdict == Fits {
			result.Verdict = WrongForm
		}
		return result
	}
	for _, b := range t.boxes {
		found := Box{Quad: b.Mapped(best.placed.At), Aspect: b.Width() / b.Height(), Visibility: ruling.Clear}
		if len(b.cells) == 1 && b.Quad == t.plan.Cells[b.cells[0]] {
			found.Quad = best.placed.Cells[b.cells[0]].Quad
		}
		for _, i := range b.cells {
			found.Visibility = min(found.Visibility, best.placed.Cells[i].Visibility())
		}
		result.Boxes = append(result.Boxes, found)
	}
	return result
}

// misfit tells a table that is not the form's from no table at all.
func (t *Template) misfit(photo *ruling.Photo, trials []trial) Result {
	const leastTable = 4 // cells
	result := Result{Verdict: NoTable}
	if tables := ruling.NewPlan(photo.Closed).Tables; len(tables) > 0 && len(tables[0]) >= min(leastTable, len(t.needed)) {
		result.Verdict = WrongForm
	}
	if len(trials) > 0 {
		result.Cells = trials[0].placed.Cells
	}
	return result
}
