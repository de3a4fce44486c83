package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/marks/internal/ruling"
)

const (
	mostTotalCells = 6   // in the small table that holds a total: two boxes, with their labels
	widestTotal    = 4   // times its height
	lowestTotal    = 0.6 // of a mark's cell
	leastIDBoxes   = 3   // fewer may be a date or a score
	mostIDBoxes    = 16  // as many as a form's id may have
)

// otherTables returns the tables of numbered questions in reading order, the view's own among them,
// and the rows of each other table, nearest first.
func (f finder) otherTables(v tableView) (sections []tableView, tables [][][]*slot) {
	sections = []tableView{v}
	for table := range f.tables {
		if table == v.table || !slices.ContainsFunc(f.tables[table], v.isLevel) {
			continue
		}
		rows, runsOn := f.rows(table, v.toFlat)
		if len(rows) == 0 {
			continue
		}
		lines := rows
		if v.sideways {
			lines = ruling.Transposed(rows)
		}
		if len(lines) > 1 && len(lines[0]) > 2 {
			// If its numbers cannot be read, a table of the same build is still one of marks.
			if section := f.headed(lines); section.numbered > 0 || section.heading >= 0 && builtAlike(section, v) {
				section.runsOn = runsOn
				sections = append(sections, section)
				continue
			}
		}
		tables = append(tables, rows)
	}
	slices.SortStableFunc(sections, func(a, b tableView) int {
		from, to := a.lines[0][0].flat, b.lines[0][0].flat
		if drop := from[0].Y - to[0].Y; math.Abs(drop) > from.Height() {
			return cmp.Compare(drop, 0)
		}
		return cmp.Compare(from[0].X, to[0].X)
	})
	slices.SortStableFunc(tables, func(a, b [][]*slot) int {
		return cmp.Compare(r2.Norm2(a[0][0].flat.Centre()), r2.Norm2(b[0][0].flat.Centre()))
	})
	return sections, tables
}

// isLevel reports whether a cell is square to the view, as all that is printed on the same paper is.
func (v tableView) isLevel(cell ruling.Quad) bool {
	const steepest = 0.15 // slope
	q := cell.Upright(v.toFlat).Mapped(v.toFlat.Apply)
	return max(math.Abs(q[1].Y-q[0].Y), math.Abs(q[2].Y-q[3].Y)) < steepest*q.Width() &&
		max(math.Abs(q[3].X-q[0].X), math.Abs(q[2].X-q[1].X)) < steepest*q.Height()
}

func builtAlike(a, b tableView) bool {
	const slack = 0.2 // of a cell
	mine, theirs := a.lines[1][1].flat, b.lines[min(1, len(b.lines)-1)][1].flat
	return len(a.lines) == len(b.lines) && math.Abs(mine.Width()/theirs.Width()-1) < slack && math.Abs(mine.Height()/theirs.Height()-1) < slack
}

// totalBox finds a small table of labelled boxes. Its first box is the total, and its second the maximum.
func (f finder) totalBox(tables [][][]*slot, v tableView) []Field {
	var best line
	bestRank := -1
	for _, rows := range tables {
		values := f.valuesOf(rows, v)
		if len(values) == 0 || len(values) > 2 || values[0].aspect() > widestTotal ||
			values[0].flat.Short() < lowestTotal*v.lines[0][0].flat.Short() {
			continue
		}
		rank := min(len(rows)*len(rows[0]), 2)
		if values[0].inked != f.blank {
			rank += 2
		}
		if rank > bestRank {
			best, bestRank = values, rank
		}
	}
	var fields []Field
	for i, s := range best {
		fields = append(fields, Field{Name: [...]string{"total", "max"}[i], Role: [...]string{"total", "maximum"}[i], Cell: s.Cell})
	}
	return fields
}

// valuesOf returns the boxes of a small table that stand beside its labels, or under them.
func (f finder) valuesOf(rows [][]*slot, v tableView) line {
	if len(rows)*len(rows[0]) > mostTotalCells {
		return nil
	}
	columns := ruling.Transposed(rows)
	labelled := func(labels line) bool {
		if v.heading < 0 || f.blank {
			return labels.full()
		}
		return labels.inInkOf(v.lines[v.heading])
	}
	beside, under := len(columns) == 2 && labelled(columns[0]), len(rows) == 2 && labelled(rows[0])
	if beside && under {
		// Of the two cells that could be either, the label is the one that is not a number.
		right, below := rows[0][1], rows[1][0]
		numbers := line{right, below}.numbers(f.read)
		rightIsNumber, belowIsNumber := numbers[0] > 0, numbers[1] > 0
		beside = !belowIsNumber && (rightIsNumber || right.width < below.width) || rightIsNumber && right.confidence > below.confidence
	}
	switch {
	case beside:
		return columns[1]
	case under:
		return rows[1]
	case len(rows) == 1 && len(columns) == 1:
		return rows[0]
	}
	return nil
}

// idBoxes finds, on a blank, the longest row of empty boxes that are each the size for one digit.
func idBoxes(tables [][][]*slot) []Field {
	const widestDigit = 1.5 // times its height
	var best line
	for _, rows := range tables {
		boxes := line(rows[0])
		if boxes[0].inked {
			boxes = boxes[1:]
		}
		unfit := slices.ContainsFunc(boxes, func(s *slot) bool { return s.inked || s.aspect() > widestDigit })
		if len(rows) == 1 && !unfit && len(boxes) >= max(leastIDBoxes, len(best)+1) && len(boxes) <= mostIDBoxes {
			best = boxes
		}
	}
	if best == nil {
		return nil
	}
	first, last := best[0].Quad, best[len(best)-1].Quad
	return []Field{{Name: "id", Role: "id", Cell: ruling.Cell{Quad: ruling.Quad{first[0], last[1], last[2], first[3]}}}}
}
