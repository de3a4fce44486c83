package register

import (
	"cmp"
	"math"
	"slices"

	"vachak/pipeline/internal/page"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	matchGap     = 0.33 // of a cell's shorter side, between its corners and those of its match
	mostStretch  = 1.75 // of a cell's shape, by the tilt of the camera
	mostMatches  = 10   // that are looked at closely
	rivalShare   = 0.7  // of the best match's cells
	seedsATable  = 2
	seededTables = 4
)

// match is one way to lay the blank's cells over the photo's.
type match struct {
	toBlank page.Transform
	cells   map[int]ruling.Quad // by the blank's cell, upright
}

// matches supposes that one cell of the photo is each cell of the blank in turn, each way up, and
// returns the suppositions that explain the most other cells.
func (t *Template) matches(closed []ruling.Quad) []match {
	var found []match
	most := 0
	pairs := make([]pair, 0, len(closed))
	for _, seed := range seeds(closed) {
		outwards := slices.Clone(closed)
		slices.SortStableFunc(outwards, func(a, b ruling.Quad) int {
			return cmp.Compare(ruling.Distance(a.Centre(), seed.Centre()), ruling.Distance(b.Centre(), seed.Centre()))
		})
		for i := range 4 * len(t.plan.Cells) {
			cell, turned := t.plan.Cells[i/4], seed.Turned(i%4)
			if math.Abs(math.Log(cell.Width()/cell.Height()*turned.Height()/turned.Width())) > math.Log(mostStretch) {
				continue
			}
			var toBlank page.Transform
			toBlank, pairs = t.extend(newFit(turned, cell), outwards, pairs[:0], rivalShare*float64(most))
			if most = max(most, len(pairs)); len(pairs) > 0 && float64(len(pairs)) >= rivalShare*float64(most) {
				found = append(found, newMatch(toBlank, pairs))
			}
		}
	}
	return t.distinct(found, most)
}

type pair struct {
	cell int
	seen ruling.Quad
}

func newMatch(toBlank page.Transform, pairs []pair) match {
	m := match{toBlank, make(map[int]ruling.Quad, len(pairs))}
	for _, p := range pairs {
		m.cells[p.cell] = p.seen
	}
	return m
}

// extend pairs cells from the seed outwards, refitting as it goes. It gives up once it cannot reach enough.
func (t *Template) extend(f fit, outwards []ruling.Quad, pairs []pair, enough float64) (page.Transform, []pair) {
	toBlank, refit := f.solve(), 2
	for n, seen := range outwards {
		if float64(len(pairs)+len(outwards)-n) < enough {
			break
		}
		cell := t.cellAt(toBlank.Apply(seen.Centre()))
		if cell < 0 {
			continue
		}
		mapped, wanted := seen.Mapped(toBlank.Apply), t.plan.Cells[cell]
		for turn := range 4 {
			if mapped.Turned(turn).Gap(wanted) < matchGap*wanted.Short() {
				pairs = append(pairs, pair{cell, seen.Turned(turn)})
				f.add(seen.Turned(turn), wanted)
				break
			}
		}
		if len(pairs) >= refit {
			toBlank, refit = f.solve(), len(pairs)*5/4+1
		}
	}
	return f.solve(), pairs
}

// seeds returns a few cells from the largest tables, since those may be a keyboard or a tiled floor.
func seeds(cells []ruling.Quad) (chosen []ruling.Quad) {
	tables := ruling.NewPlan(cells).Tables
	for _, table := range tables[:min(len(tables), seededTables)] {
		if 8*len(table) < len(tables[0]) && len(table) < 6 {
			break
		}
		for k := range min(seedsATable, len(table)) {
			chosen = append(chosen, cells[table[(k+1)*len(table)/(seedsATable+1)]])
		}
	}
	return chosen
}

func (t *Template) distinct(found []match, most int) (kept []match) {
	slices.SortStableFunc(found, func(a, b match) int { return cmp.Compare(len(b.cells), len(a.cells)) })
	for _, m := range found {
		if len(kept) == mostMatches || float64(len(m.cells)) < rivalShare*float64(most) {
			break
		}
		if !slices.ContainsFunc(kept, m.agrees) {
			kept = append(kept, m)
		}
	}
	return kept
}

func (m match) agrees(other match) bool {
	for cell, seen := range m.cells {
		if other.cells[cell] == seen {
			return true
		}
	}
	return false
}
