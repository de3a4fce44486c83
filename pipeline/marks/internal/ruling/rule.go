package ruling

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	probes       = 16  // places along a side at which its rule is looked for
	mostOffsets  = 10  // tried on each side of where it is expected
	ruleFlank    = 3   // offsets from a rule's centre to bare paper
	faintestRule = 2.5 // darkness above the paper beside it
	fadedRule    = 0.1 // of the typical rule's darkness, below which a probe finds none
	penWeight    = 0.1 // of darkness beyond the typical rule's, so that a pen stroke does not outweigh a rule

	mostPlaces = 2*mostOffsets + 3 // across a side: the offsets, the side itself, and one to spare at each end
)

type rule struct {
	from, to               r2.Vec
	share, strength, clean float64
}

// ridges holds, for each probe and offset, the square root of how much darker it is than the paper
// beside it. The root lets a faint rule that runs the whole way outweigh a dark stroke that does not.
type ridges [probes][mostPlaces]float64

func probeAt(i int) float64 { return (float64(i) + 1) / (probes + 1) }

func (p *Photo) findRule(from, to r2.Vec, reach float64) rule {
	pitch := max(float64(p.step), reach/mostOffsets)
	offsets := min(max(int(math.Round(reach/pitch)), 2), mostOffsets)
	along := r2.Unit(r2.Sub(to, from))
	normal := r2.Vec{X: -along.Y * pitch, Y: along.X * pitch}
	var table ridges
	var profiles [probes][mostPlaces + 2*ruleFlank]float64
	middle := offsets + 1
	for i := range table {
		profile := &profiles[i]
		p.darkAlong(profile[:2*(middle+ruleFlank)+1], between(from, to, probeAt(i)), normal)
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
		k := int(lines[first][last][i])
		peak := max(table[i][k-1], table[i][k], table[i][k+1])
		found.strength += peak * peak / probes
		if peak*peak > max(faintestRule, fadedRule*p.rule) {
			found.share += 1.0 / probes
			centres.add(1, probeAt(i), float64(k-middle)+darkestOffset(profiles[i][k:]))
		}
		if across := profiles[i][k:]; 2*max(across[0], across[2*ruleFlank]) < across[ruleFlank] {
			found.clean += 1.0 / probes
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

// lines holds, for the offsets of a straight line's two ends, its offset at each probe.
var lines = func() (lines [mostPlaces][mostPlaces][probes]uint8) {
	for first := range lines {
		for last := range lines[first] {
			for i := range probes {
				lines[first][last][i] = uint8((2*(first*(probes-i)+last*(i+1)) + probes + 1) / (2 * (probes + 1)))
			}
		}
	}
	return lines
}()

// bestLine returns the offsets of the two ends of the darkest straight line, preferring a near one.
func (r *ridges) bestLine(offsets int) (first, last int) {
	const farCost, slantCost = 0.2, 0.1 // shares of the score, at the full reach
	middle, best := offsets+1, -1.0
	slant := max(3, offsets*2/3)
	for a := 1; a < 2*middle; a++ {
		for b := max(1, a-slant); b <= min(2*middle-1, a+slant); b++ {
			score := 0.0
			for i, k := range &lines[a][b] {
				score += r[i][k]
			}
			if score <= best {
				continue
			}
			far, lean := float64(a+b-2*middle)/float64(2*offsets), float64(a-b)/float64(offsets)
			if score *= 1 - farCost*far*far - slantCost*lean*lean; score > best {
				best, first, last = score, a, b
			}
		}
	}
	return first, last
}
