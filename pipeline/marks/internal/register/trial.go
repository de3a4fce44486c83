package register

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	leastSeen       = 0.6  // of the cells in the frame; a hand may hide the rest
	leastPrintMatch = 0.68 // the mean correlation of the print in tables with the blank's
	mostStrays      = 1    // cells joined to a table's outside that the form does not have
	mostSplit       = 0.3  // of the cells; strokes from rule to rule split a few
	mostCutOff      = 0.25 // of the cells; with more, which column is which is a guess
	clearLead       = 0.04 // of the best fit's score over the next
)

// trial is a match, followed out to every cell of the blank.
type trial struct {
	placed               *ruling.Placed
	seen, cutOff         float64 // shares of the cells that are needed
	allPrint, tablePrint float64
	matched              int // closed cells
	strays               int
	split                float64
	misfit               bool // the photo's table does not end where the form's does
}

func (t trial) score() float64 { return t.seen + t.cutOff/2 + t.allPrint }

func (t trial) plausible() bool { return t.rulesAgree() && t.tablePrint >= leastPrintMatch }

func (t trial) rulesAgree() bool {
	return t.seen > 0 && t.seen >= leastSeen*(1-t.cutOff) && t.strays <= mostStrays && t.split <= mostSplit && !t.misfit
}

// traced returns the cells whose rules were found.
func (t trial) traced() (cells []ruling.Quad) {
	for _, cell := range t.placed.Cells {
		if cell.Seen() {
			cells = append(cells, cell.Quad)
		}
	}
	return cells
}

// trials follows out each way in which some cells could be the form's, and returns the best first.
func (t *Template) trials(photo *ruling.Photo, closed []ruling.Quad) []trial {
	matches := t.matches(closed)
	trials := make([]trial, len(matches))
	parallel.For(len(trials), func(i int) { trials[i] = t.try(photo, matches[i]) })
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.score(), a.score()) })
	return trials
}

func (t *Template) try(photo *ruling.Photo, m match) trial {
	known := m.cells()
	result := trial{matched: len(known), placed: photo.Place(t.plan, m.toBlank.Inverse(), known)}
	each := 1 / float64(len(t.needed))
	for _, i := range t.needed {
		switch cell := result.placed.Cells[i]; {
		case !photo.Holds(cell.Quad):
			result.cutOff += each
		case cell.Seen():
			result.seen += each
		}
	}
	strays, split := t.leftOver(photo, result.placed)
	result.strays, result.split, result.misfit = strays, float64(split)*each, t.endsElsewhere(photo, result.placed)
	if result.rulesAgree() {
		result.allPrint, result.tablePrint = t.printMatch(photo, result.placed)
	}
	return result
}

// leftOver counts the photo's cells that share one side with the form's tables but are not in the
// form: those outside its cells, and those inside.
func (t *Template) leftOver(photo *ruling.Photo, placed *ruling.Placed) (outside, inside int) {
	const sameCorner = 0.2 // of a cell's shorter side
	for _, q := range photo.Closed {
		shared, reach := 0, sameCorner*q.Short()
		for _, corner := range q {
			near := func(v r2.Vec) bool { return r2.Norm2(r2.Sub(v, corner)) < reach*reach }
			if slices.ContainsFunc(t.needed, func(i int) bool { return slices.ContainsFunc(placed.Cells[i].Quad[:], near) }) {
				shared++
			}
		}
		switch within := slices.IndexFunc(placed.Cells, func(c ruling.Cell) bool { return c.Contains(q.Centre()) }); {
		case shared != 2:
		case within < 0:
			outside++
		case 4*q.Area() < 3*placed.Cells[within].Area():
			inside++
		}
	}
	return outside, inside
}

// endsElsewhere reports whether, on any side, the largest table lacks its last row or column or
// has one more. That is what a fit looks like that is one column along.
func (t *Template) endsElsewhere(photo *ruling.Photo, placed *ruling.Placed) bool {
	for side, step := range []r2.Vec{{Y: -1}, {X: 1}, {Y: 1}, {X: -1}} {
		bare := func(i int, cells float64) bool {
			return t.cellAt(t.plan.Cells[i].At(0.5+cells*step.X, 0.5+cells*step.Y)) < 0
		}
		missing := func(i int) bool { return isMissing(photo, placed.Cells[i], side) }
		followed := func(i int) bool {
			return !missing(i) && bare(i, 1) && bare(i, 1.3) && photo.Snap(placed.Cells[i].Part(step.X, step.Y, 1+step.X, 1+step.Y)).Seen()
		}
		outer := slices.DeleteFunc(slices.Clone(t.plan.Tables[0]), func(i int) bool { return !bare(i, 0.7) })
		if len(outer) > 1 && (mostly(outer, missing) || mostly(outer, followed)) {
			return true
		}
	}
	return false
}

// mostly reports whether three quarters of the cells pass a test, and stops once they cannot.
func mostly(cells []int, passes func(cell int) bool) bool {
	failed := 0
	for _, cell := range cells {
		if passes(cell) {
			continue
		}
		if failed++; 4*failed > len(cells) {
			return false
		}
	}
	return true
}

// isMissing judges a cell whose outer side is beyond the frame by the part of it that is not.
func isMissing(photo *ruling.Photo, cell ruling.Cell, outerSide int) bool {
	const innerShare = 0.4 // of the cell, on the side away from the frame's edge
	if photo.Holds(cell.Quad) {
		return cell.Visibility() == ruling.Hidden
	}
	stub := cell.Turned(outerSide).Part(0, 1-innerShare, 1, 1)
	return photo.Holds(stub) && photo.Snap(stub).Sides() <= 1
}
