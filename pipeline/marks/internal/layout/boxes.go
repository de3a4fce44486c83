package layout

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/marks/internal/ruling"
)

const (
	mostTotalCells = 6
	widestTotal    = 4   // times its height
	lowestTotal    = 0.6 // of a mark's cell
	leastIDBoxes   = 3
	mostIDBoxes    = 16
)

// otherTables returns the rows of each table but the view's own, nearest first.
func (f finder) otherTables(v view) (tables [][][]*slot) {
	for table, cells := range f.tables {
		if table == v.table || len(cells) > mostIDBoxes {
			continue
		}
		if rows, _ := f.rows(table, v.toFlat); len(rows) > 0 {
			tables = append(tables, rows)
		}
	}
	slices.SortStableFunc(tables, func(a, b [][]*slot) int {
		return cmp.Compare(r2.Norm2(a[0][0].flat.Centre()), r2.Norm2(b[0][0].flat.Centre()))
	})
	return tables
}

// totalBox finds a small table of labelled boxes. Its first box is the total, and its second the maximum.
func (f finder) totalBox(tables [][][]*slot, v view) []Field {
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
func (f finder) valuesOf(rows [][]*slot, v view) line {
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
		beside = below.number(f.read) == 0 && (right.number(f.read) > 0 || right.width < below.width) || right.number(f.read) > 0 && right.confidence > below.confidence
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
