package register

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	matchGap     = 0.33 // of a cell's shorter side, between its corners and those of its match
	mostStretch  = 1.75 // of a cell's shape, by the tilt of the camera
	mostMatches  = 10   // that are looked at closely
	rivalShare   = 0.7  // of the best match's cells, that another must explain to be kept
	seedsATable  = 2    // cells of the photo from which a match is grown
	seededTables = 4    // the largest in the photo
)

// match is one way to lay the blank's cells over the photo's.
type match struct {
	toBlank geometry.Transform
	pairs   []pair
}

// matches supposes that one cell of the photo is each cell of the blank in turn, each way up, and
// returns the suppositions that explain the most other cells.
func (t *Template) matches(closed []ruling.Quad) []match {
	starts := seeds(closed)
	found := make([][]match, len(starts))
	var most atomic.Int64
	parallel.For(len(starts), func(i int) { found[i] = t.matchesFrom(starts[i], closed, &most) })
	return distinct(slices.Concat(found...))
}

// matchesFrom keeps most at about the greatest number of cells that any seed has explained, and
// passes over what falls far short of it.
func (t *Template) matchesFrom(seed ruling.Quad, closed []ruling.Quad, most *atomic.Int64) (found []match) {
	outwards := slices.Clone(closed)
	slices.SortStableFunc(outwards, func(a, b ruling.Quad) int {
		return cmp.Compare(ruling.Distance(a.Centre(), seed.Centre()), ruling.Distance(b.Centre(), seed.Centre()))
	})
	centres := make([]r2.Vec, len(outwards))
	for i, cell := range outwards {
		centres[i] = cell.Centre()
	}
	pairs := make([]pair, 0, len(closed))
	for i := range 4 * len(t.plan.Cells) {
		cell, turned := t.plan.Cells[i/4], seed.Turned(i%4)
		if math.Abs(math.Log(cell.Width()/cell.Height()*turned.Height()/turned.Width())) > math.Log(mostStretch) {
			continue
		}
		var toBlank geometry.Transform
		enough := max(rivalShare*float64(most.Load()), 1)
		if toBlank, pairs = t.extend(newHomographyFit(turned, cell), outwards, centres, pairs[:0], enough); float64(len(pairs)) >= enough {
			found = append(found, match{toBlank, slices.Clone(pairs)})
			most.Store(max(most.Load(), int64(len(pairs))))
		}
	}
	return found
}

// pair is a cell of the blank, and the upright cell of the photo that lies on it.
type pair struct {
	cell int
	seen ruling.Quad
}

// cells returns the photo's cells by the blank's.
func (m match) cells() map[int]ruling.Quad {
	cells := make(map[int]ruling.Quad, len(m.pairs))
	for _, p := range m.pairs {
		cells[p.cell] = p.seen
	}
	return cells
}

// extend pairs cells from the seed outwards, refitting as it goes. It gives up once it cannot reach enough.
func (t *Template) extend(f homographyFit, outwards []ruling.Quad, centres []r2.Vec, pairs []pair, enough float64) (geometry.Transform, []pair) {
	toBlank, refit := f.solve(), 2
	for n, centre := range centres {
		if float64(len(pairs)+len(outwards)-n) < enough {
			break
		}
		cell := t.cellAt(toBlank.Apply(centre))
		if cell < 0 {
			continue
		}
		seen, wanted := outwards[n], t.plan.Cells[cell]
		mapped, gap := seen.Mapped(toBlank.Apply), matchGap*wanted.Short()
		for turn := range 4 {
			if mapped.Turned(turn).Gap(wanted) < gap {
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
	const (
		minorTable = 8 // times fewer cells than the largest, and
		fewCells   = 6 // fewer than this: such a table is not worth a seed
	)
	tables := ruling.NewPlan(cells).Tables
	for _, table := range tables[:min(len(tables), seededTables)] {
		if minorTable*len(table) < len(tables[0]) && len(table) < fewCells {
			break
		}
		for k := range min(seedsATable, len(table)) {
			chosen = append(chosen, cells[table[(k+1)*len(table)/(seedsATable+1)]])
		}
	}
	return chosen
}

// distinct returns the matches that explain the most cells, no two of which agree on any cell.
func distinct(found []match) (kept []match) {
	slices.SortStableFunc(found, func(a, b match) int { return cmp.Compare(len(b.pairs), len(a.pairs)) })
	taken := map[pair]bool{}
	for _, m := range found {
		if len(kept) == mostMatches || float64(len(m.pairs)) < rivalShare*float64(len(found[0].pairs)) {
			break
		}
		if slices.ContainsFunc(m.pairs, func(p pair) bool { return taken[p] }) {
			continue
		}
		kept = append(kept, m)
		for _, p := range m.pairs {
			taken[p] = true
		}
	}
	return kept
}
