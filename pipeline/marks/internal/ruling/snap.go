package ruling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	stations     = 16  // places along a side at which its rule is looked for
	mostOffsets  = 10  // tried on either hand of a side
	ruleFlank    = 3   // offsets from a rule's centre to bare paper
	faintestRule = 2.5 // darkness
	fadedRule    = 0.1 // of the typical rule
	penWeight    = 0.1 // of darkness beyond the typical rule's
	seenSide     = 0.6 // of a side's length
	fadedSide    = 0.3
	snapReach    = 0.2 // of a cell's shorter side
)

// Cell is a quad that has been snapped to the rules around it.
type Cell struct {
	Quad
	Ruled    [4]float64 // the share of each side along which a rule shows
	strength float64
	clean    float64 // the least share of a side that has paper on both hands, as a rule has and a word has not
}

// Seen reports whether all four rules show, so that nothing lies across the cell.
func (c Cell) Seen() bool { return c.Sides() == len(c.Ruled) }

// Sight is how much of a cell's rules show.
type Sight int

// The sights, from worst to best.
const (
	Hidden Sight = iota
	Faded        // one rule shows only in part: it is badly printed, or something narrow lies across it
	Plain
)

// Sight returns how much of the cell's rules show.
func (c Cell) Sight() Sight {
	switch {
	case c.Seen():
		return Plain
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

type rule struct {
	from, to               r2.Vec
	share, strength, clean float64
}

// ridges holds, for each station and offset, the square root of how much darker it is than the paper
// beside it. The root lets a faint rule that runs the whole way outweigh a dark stroke that does not.
type ridges [stations][2*mostOffsets + 3]float64

func station(i int) float64 { return (float64(i) + 1) / (stations + 1) }

func (p *Photo) findRule(from, to r2.Vec, reach float64) rule {
	pitch := max(float64(p.step), reach/mostOffsets)
	offsets := min(max(int(math.Round(reach/pitch)), 2), mostOffsets)
	along := r2.Unit(r2.Sub(to, from))
	normal := r2.Vec{X: -along.Y * pitch, Y: along.X * pitch}
	var table ridges
	var profiles [stations][len(table[0]) + 2*ruleFlank]float64
	middle := offsets + 1
	for i := range table {
		profile := &profiles[i]
		at := between(from, to, station(i))
		for k := range 2*(middle+ruleFlank) + 1 {
			profile[k] = p.Dark(r2.Add(at, r2.Scale(float64(k-middle-ruleFlank), normal)))
		}
		for k := range 2*middle + 1 {
			ridge := max(0, profile[k+ruleFlank]-min(profile[k], profile[k+2*ruleFlank]))
			if p.rule > 0 && ridge > p.rule {
				ridge = p.rule + penWeight*(ridge-p.rule)
			}
			table[i][k] = math.Sqrt(ridge)
		}
	}
	first, last := table.bestLine(offsets)
	found := rule{from: from, to: to}
	var centres trend
	for i := range table {
		k := offsetAt(first, last, i)
		peak := slices.Max(table[i][k-1 : k+2])
		found.strength += peak * peak / stations
		if peak*peak > max(faintestRule, fadedRule*p.rule) {
			found.share += 1.0 / stations
			centres.add(1, station(i), float64(k-middle)+darkestOffset(profiles[i][k:]))
		}
		if across := profiles[i][k:]; 2*max(across[0], across[2*ruleFlank]) < across[ruleFlank] {
			found.clean += 1.0 / stations
		}
	}
	if found.share >= seenSide {
		start, change := centres.solve(0)
		found.from, found.to = r2.Add(from, r2.Scale(start, normal)), r2.Add(to, r2.Scale(start+change, normal))
	}
	return found
}

// darkestOffset returns where, within an offset either way, the middle of the rule in a profile is.
func darkestOffset(across []float64) float64 {
	var moment, mass float64
	for k := -2; k <= 2; k++ {
		dark := across[ruleFlank+k] * across[ruleFlank+k]
		moment, mass = moment+float64(k)*dark, mass+dark
	}
	return min(max(moment/mass, -1), 1)
}

func offsetAt(first, last, i int) int {
	return (2*(first*(stations-i)+last*(i+1)) + stations + 1) / (2 * (stations + 1))
}

// bestLine returns the offsets of the two ends of the darkest straight line, preferring a near one.
func (r *ridges) bestLine(offsets int) (first, last int) {
	const farCost, slantCost = 0.2, 0.1 // shares of the score, at the full reach
	middle, best := offsets+1, -1.0
	slant := max(3, offsets*2/3)
	for a := 1; a < 2*middle; a++ {
		for b := max(1, a-slant); b <= min(2*middle-1, a+slant); b++ {
			score := 0.0
			for i := range r {
				score += r[i][offsetAt(a, b, i)]
			}
			far, lean := float64(a+b-2*middle)/float64(2*offsets), float64(a-b)/float64(offsets)
			if score *= 1 - farCost*far*far - slantCost*lean*lean; score > best {
				best, first, last = score, a, b
			}
		}
	}
	return first, last
}
