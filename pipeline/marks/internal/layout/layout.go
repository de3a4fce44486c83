// Package layout works out what the cells of an unknown cover are for: which way is up, which
// table holds the marks, what is print, and where the total is.
//
// Nothing here looks at whether the marks add up. A total chosen for fitting would prove nothing.
package layout

import (
	"math"
	"slices"
	"strconv"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	leastCells   = 3  // of a marks table
	tablesTried  = 3  // the largest, as the marks table
	tablesListed = 30 // the largest, as holding a total, an id or more marks
)

// Read returns the likeliest value of an upright cell, and its confidence. It must be safe for concurrent use.
type Read func(cell ruling.Quad, aspect float64) (value string, confidence float64)

// Field is a cell with a use. Roles are those of a form file.
type Field struct {
	Name, Role, Question string
	Max                  float64
	ruling.Cell
}

// Cover is what was made of a photo.
type Cover struct {
	ToFlat geometry.Transform // from the photo to an upright view
	Fields []Field
	RunsOn bool // the marks table goes on where it cannot be seen
	AtEdge bool // it comes within a cell of the frame
}

type finder struct {
	photo  *ruling.Photo
	read   Read
	blank  bool // all ink is print
	tables [][]ruling.Quad
}

// Find lays out a filled cover, or with blank set an unfilled one. It reports false if there is no table.
func Find(photo *ruling.Photo, read Read, blank bool) (Cover, bool) {
	f := finder{photo: photo, read: read, blank: blank}
	plan := ruling.NewPlan(photo.Closed)
	for _, table := range plan.Tables[:min(len(plan.Tables), tablesListed)] {
		cells := make([]ruling.Quad, len(table))
		for k, i := range table {
			cells[k] = plan.Cells[i]
		}
		f.tables = append(f.tables, cells)
	}
	best, ok := f.bestView()
	if !ok {
		return Cover{}, false
	}
	cover := Cover{ToFlat: best.toFlat}
	sections, others := f.otherTables(best)
	totals := f.totalBox(others, best)
	var inTable []Field
	for n, section := range sections {
		cover.RunsOn = cover.RunsOn || section.runsOn
		for _, s := range slices.Concat(section.lines...) {
			cover.AtEdge = cover.AtEdge || !photo.Holds(s.Part(-1, -1, 2, 2))
		}
		fields, total := f.marks(section, len(totals) > 0 || n < len(sections)-1)
		cover.Fields, inTable = append(cover.Fields, renamedApart(fields, cover.Fields, n+1)...), append(inTable, total...)
	}
	// Where several tables each end in a total, none is the total of the sheet.
	if len(inTable) == 1 && (len(sections) == 1 || len(totals) == 0) {
		totals = inTable
	}
	cover.Fields = append(cover.Fields, totals...)
	if blank {
		cover.Fields = append(idBoxes(others), cover.Fields...)
	}
	return cover, true
}

// renamedApart renames the fields of a section that numbers its questions afresh: a1 of the second becomes a1.2.
func renamedApart(fields, earlier []Field, section int) []Field {
	taken := func(field Field) bool {
		return slices.ContainsFunc(earlier, func(other Field) bool { return other.Question == field.Question })
	}
	if slices.ContainsFunc(fields, taken) {
		for i := range fields {
			fields[i].Name += "." + strconv.Itoa(section)
			fields[i].Question += "." + strconv.Itoa(section)
		}
	}
	return fields
}

// tableView is one table, one way up, with its questions running along its lines.
type tableView struct {
	table    int
	toFlat   geometry.Transform
	runsOn   bool
	turned   bool // from the way that the photo lies
	sideways bool // its lines are the table's columns
	lines    []line

	heading         int // the line that numbers the questions, or -1
	numbered, start int // as from line.numbering
}

func (f finder) rows(table int, toFlat geometry.Transform) (rows [][]*slot, runsOn bool) {
	grid := f.photo.Grid(f.tables[table], toFlat)
	rows = make([][]*slot, len(grid.Rows))
	parallel.For(len(rows), func(y int) {
		for _, cell := range grid.Rows[y] {
			rows[y] = append(rows[y], newSlot(f.photo, cell, toFlat))
		}
	})
	return rows, grid.RunsOn
}

// bestView tries the largest tables each way up, and stops at one whose questions are plainly numbered.
func (f finder) bestView() (best tableView, found bool) {
	const plainly = 5 // numbers in order
	var views []tableView
	for table, cells := range f.tables[:min(len(f.tables), tablesTried)] {
		if len(cells) < leastCells {
			break
		}
		level := f.photo.Flatten(cells)
		for _, quarters := range []float64{0, 2, 1, 3} {
			toFlat := level.Then(geometry.Turn(quarters * math.Pi / 2))
			rows, runsOn := f.rows(table, toFlat)
			if len(rows) == 0 {
				break
			}
			for way, lines := range [][][]*slot{rows, ruling.Transposed(rows)} {
				v := f.headed(lines)
				v.table, v.toFlat, v.runsOn, v.turned, v.sideways = table, toFlat, runsOn, quarters != 0, way == 1
				if v.numbered >= plainly {
					return v, true
				}
				if len(lines[0]) >= 2 {
					views = append(views, v)
				}
			}
		}
	}
	bestScore := math.Inf(-1)
	for _, v := range views {
		if score := f.score(v); score > bestScore {
			best, bestScore = v, score
		}
	}
	return best, len(views) > 0
}

// headed makes a view of some lines, and finds which of them numbers the questions.
func (f finder) headed(rows [][]*slot) tableView {
	const headingLines = 3 // from the top, among which the question numbers are looked for
	v := tableView{heading: -1}
	for _, row := range rows {
		v.lines = append(v.lines, row)
	}
	for i, l := range v.lines[:min(len(v.lines)-1, headingLines)] {
		if count, start := l.numbering(f.read); count > v.numbered && (i == 0 || l.even()) {
			v.heading, v.numbered, v.start = i, count, start
		}
	}
	if v.heading < 0 && len(v.lines) > 1 && v.lines[0].full() {
		v.heading = 0
	}
	return v
}

// score rates a view by its question numbers, by print along its top and left, and by how well it reads.
func (f finder) score(v tableView) float64 {
	const (
		sampled    = 6   // inked cells that are read
		asItLies   = 0.5 // for the photo's own way up
		perNumber  = 2   // for each question number in order; each other sign of a heading gives 1
		allLegible = 4   // if every cell sampled reads surely as a number
	)
	score := perNumber*float64(v.numbered) + math.Log(float64(len(v.lines[0]))) + math.Log(float64(len(v.lines)*len(v.lines[0])))
	if v.heading >= 0 {
		score++
		if v.lines[v.heading].even() {
			score++
		}
		if v.column(0).inInkOf(v.lines[v.heading]) {
			score++
		}
	}
	inked := slices.Concat(v.lines...).inked()
	for k := range min(len(inked), sampled) {
		if s := inked[k*len(inked)/min(len(inked), sampled)]; s.number(f.read) > 0 {
			score += allLegible * s.confidence / sampled
		}
	}
	if !v.turned {
		score += asItLies
	}
	return score
}

// column returns the slots at one place along the lines that follow the heading.
func (v tableView) column(i int) (column line) {
	for _, l := range v.lines[v.heading+1:] {
		column = append(column, l[i])
	}
	return column
}
