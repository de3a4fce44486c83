package ruling

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	seenSide  = 0.6 // share of a side's length along which its rule must show
	fadedSide = 0.3 // and for it to count as faded
	snapReach = 0.2 // of a cell's shorter side: how far a side may move to its rule
)

// Cell is a quad that has been snapped to the rules around it.
type Cell struct {
	Quad
	Ruled    [4]float64 // the share of each side along which a rule shows
	strength float64
	clean    float64 // the least share of a side that has paper on both sides, as a rule has and a word has not
}

// Seen reports whether all four rules show, so that nothing lies across the cell.
func (c Cell) Seen() bool { return c.Sides() == len(c.Ruled) }

// Visibility is how much of a cell's rules show.
type Visibility int

// The visibilities, from worst to best.
const (
	Hidden Visibility = iota
	Faded             // one rule shows only in part: it is badly printed, or something narrow lies across it
	Clear
)

// Visibility returns how much of the cell's rules show.
func (c Cell) Visibility() Visibility {
	switch {
	case c.Seen():
		return Clear
	case c.Sides() == len(c.Ruled)-1 && slices.Min(c.Ruled[:]) >= fadedSide:
		return Faded
	}
	return Hidden
}

// Sides returns how many of the rules show.
func (c Cell) Sides() (count int) {
	for _, share := range c.Ruled {
		if share >= seenSide {
			count++
		}
	}
	return count
}

// Snap moves each side of a quad to the rule near it. A side with none stays where it is.
func (p *Photo) Snap(q Quad) Cell { return p.snap(q, snapReach*q.Short()) }

// snapKnown is Snap for the closed cells, which every rival way of placing a plan asks for again.
func (p *Photo) snapKnown(q Quad) Cell {
	if cell, ok := p.snapped.Load(q); ok {
		return cell.(Cell)
	}
	cell := p.Snap(q)
	p.snapped.Store(q, cell)
	return cell
}

func (p *Photo) snap(q Quad, reach float64) Cell {
	cell := Cell{Quad: q, clean: 1}
	if !q.CouldBeRectangle() {
		return cell
	}
	var rules [4]rule
	for i := range rules {
		rules[i] = p.findRule(q[i], q[(i+1)%4], reach)
		cell.Ruled[i], cell.strength = rules[i].share, cell.strength+rules[i].strength/4
		cell.clean = min(cell.clean, rules[i].clean)
	}
	for i, r := range rules {
		before := rules[(i+3)%4]
		along, across := r2.Sub(r.to, r.from), r2.Sub(before.to, before.from)
		cell.Quad[i] = between(r.from, r.to, r2.Cross(r2.Sub(before.from, r.from), across)/r2.Cross(along, across))
	}
	if !cell.CouldBeRectangle() {
		return Cell{Quad: q}
	}
	return cell
}
