package register

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/marks/internal/ruling"
)

const (
	leastSeen     = 0.6  // of the cells in the frame; a hand may hide the rest
	leastLikeness = 0.68 // of the print in tables
	mostStrays    = 1    // cells joined to a table's outside that the form does not have
	mostSplit     = 0.3  // of the cells; strokes from rule to rule split a few
	clearLead     = 0.04 // of the best fit's score over the next
)

// trial is a match, followed out to every cell of the blank.
type trial struct {
	placed            *ruling.Placed
	seen, cutOff      float64 // shares of the cells that are needed
	print, tablePrint float64
	strays            int
	split             float64
	shorter           bool // the photo's table ends before the form's does
}

func (t trial) score() float64 { return t.seen + t.cutOff/2 + t.print }

func (t trial) plausible() bool { return t.rulesAgree() && t.tablePrint >= leastLikeness }

func (t trial) rulesAgree() bool {
	return t.seen > 0 && t.seen >= leastSeen*(1-t.cutOff) && t.strays <= mostStrays && t.split <= mostSplit && !t.shorter
}

func (t *Template) try(photo *ruling.Photo, m match) trial {
	result := trial{placed: photo.Place(t.plan, m.toBlank.Inverse(), m.cells)}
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
	result.strays, result.split, result.shorter = strays, float64(split)*each, t.endsShort(photo, result.placed)
	if result.rulesAgree() {
		result.print, result.tablePrint = t.likeness(photo, result.placed)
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

// endsShort reports whether a whole outer row or column of the largest table is missing, in the
// frame and beside a rule that shows. A hand does not hide a table so neatly.
func (t *Template) endsShort(photo *ruling.Photo, placed *ruling.Placed) bool {
	beyond := [4][2]float64{{0.5, -0.3}, {1.3, 0.5}, {0.5, 1.3}, {-0.3, 0.5}}
	for side, step := range beyond {
		outer, missing := 0, 0
		for _, i := range t.plan.Tables[0] {
			if t.cellAt(t.plan.Cells[i].At(step[0], step[1])) >= 0 {
				continue
			}
			outer++
			if cell := placed.Cells[i]; cell.Sides() == 1 && cell.Ruled[(side+2)%4] > leastSeen && photo.Holds(cell.Quad) {
				missing++
			}
		}
		if outer > 1 && 4*missing >= 3*outer {
			return true
		}
	}
	return false
}
