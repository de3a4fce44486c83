package ruling

import (
	"slices"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/support/stat"
)

const mostSlots = 2000 // in one table: more is squared paper

// Grid is a table as whole rows of upright cells. A merged cell is cut into its slots.
type Grid struct {
	Rows   [][]Cell
	RunsOn bool // its rules go on past its last cells, under something or out of the frame
}

// Grid completes a table from those of its cells that are closed. It has no rows if they form none.
func (p *Photo) Grid(table []Quad, toFlat geometry.Transform) Grid {
	upright, flat := make([]Quad, len(table)), make([]Quad, len(table))
	var across, down [][2]float64
	for i, cell := range table {
		upright[i] = cell.Upright(toFlat)
		flat[i] = upright[i].Mapped(toFlat.Apply)
		across = append(across, [2]float64{flat[i].At(0, 0.5).X, flat[i].At(1, 0.5).X})
		down = append(down, [2]float64{flat[i].At(0.5, 0).Y, flat[i].At(0.5, 1).Y})
	}
	xs, ys := dividers(across), dividers(down)
	columns, rows := len(xs)-1, len(ys)-1
	if columns < 1 || rows < 1 || columns*rows > mostSlots {
		return Grid{}
	}
	slots, known := make([]Quad, columns*rows), map[int]Quad{}
	for i := range slots {
		slots[i] = Rect(xs[i%columns], ys[i/columns], xs[i%columns+1], ys[i/columns+1])
		centre := slots[i].Centre()
		same := func(q Quad) bool { return q.Contains(centre) && alike(q.Area(), slots[i].Area()) }
		if k := slices.IndexFunc(flat, same); k >= 0 {
			known[i] = upright[k]
		}
	}
	grid := Grid{Rows: slices.Collect(slices.Chunk(p.Place(NewPlan(slots), toFlat.Inverse(), known).Cells, columns))}
	for range 4 {
		p.extendDown(&grid)
		grid.Rows = turned(grid.Rows)
	}
	return grid
}

// dividers returns where the rules are along one axis, given where each cell starts and ends.
// A line that more cells cross than stop at is a pen stroke.
func dividers(spans [][2]float64) (lines []float64) {
	const (
		sameRule       = 0.3 // of a narrow cell
		narrowQuantile = 0.3 // of the cells' sizes
	)
	var ends, sizes []float64
	for _, span := range spans {
		ends, sizes = append(ends, span[0], span[1]), append(sizes, span[1]-span[0])
	}
	slices.Sort(ends)
	gap := sameRule * stat.Quantile(sizes, narrowQuantile)
	for first, i := 0, 1; i <= len(ends); i++ {
		if i < len(ends) && ends[i]-ends[i-1] < gap {
			continue
		}
		line, crossing := stat.Median(ends[first:i]), 0
		for _, span := range spans {
			if span[0] < ends[first] && span[1] > ends[i-1] {
				crossing++
			}
		}
		if i-first > 2*crossing {
			lines = append(lines, line)
		}
		first = i
	}
	return lines
}

// extendDown adds the rows below the last in which writing has left no cell closed.
func (p *Photo) extendDown(grid *Grid) {
	const stub = 0.45 // of a cell
	for len(grid.Rows)*len(grid.Rows[0]) < mostSlots {
		last := grid.Rows[len(grid.Rows)-1]
		next, seen, stubs := make([]Cell, len(last)), 0, 0
		for i, cell := range last {
			if next[i] = p.Snap(cell.Part(0, 1, 1, 2)); next[i].Visibility() != Hidden {
				seen++
			}
			if short := p.Snap(cell.Part(0, 1, 1, 1+stub*cell.Short()/cell.Height())); min(short.Ruled[1], short.Ruled[3]) >= seenSide {
				stubs++
			}
		}
		// Without the stubs, a gap and the top of the next table would pass for a row.
		if joined := 3*stubs >= 2*len(last); !joined || 3*seen < 2*len(last) {
			grid.RunsOn = grid.RunsOn || joined && len(last) > 1
			return
		}
		grid.Rows = append(grid.Rows, next)
	}
}

// turned returns the rows as they would be after a quarter turn of the paper, anticlockwise.
func turned(rows [][]Cell) [][]Cell {
	out := Transposed(rows)
	slices.Reverse(out)
	for _, row := range out {
		for i, cell := range row {
			row[i].Quad, row[i].Ruled = cell.Turned(1), [4]float64{cell.Ruled[1], cell.Ruled[2], cell.Ruled[3], cell.Ruled[0]}
		}
	}
	return out
}

// Transposed returns the columns of a table as its rows.
func Transposed[T any](rows [][]T) [][]T {
	out := make([][]T, len(rows[0]))
	for _, row := range rows {
		for x, item := range row {
			out[x] = append(out[x], item)
		}
	}
	return out
}
