package textline

import (
	"cmp"
	"math"
	"slices"
)

// joining says how two stretches may lie and yet be one line. Lengths are in body heights.
type joining struct {
	smoothing float64 // of their courses
	slack     float64 // between the heights of their ends
	overlap   float64
}

// joined makes rows of stretches. Those that meet well are joined first. A crest may stray onto
// tall signs at its end, so what is left is then joined by its general course. Last come two halves
// of a line that have each taken signs from over the other.
func (s *Block) joined(stretches [][]crest) (rows []*row) {
	for _, how := range []joining{{closeSmoothing, 0.8, 0}, {4 * closeSmoothing, 1, 3}, {4 * closeSmoothing, 1, 12}} {
		stretches = s.join(stretches, how)
	}
	for _, stretch := range stretches {
		rows = append(rows, newRow(stretch, closeSmoothing, s.body))
	}
	return rows
}

// link is a way to carry one stretch on by another.
type link struct {
	from, to int
	cost     float64
}

// links returns every way, with the narrowest and most level gaps first.
func (s *Block) links(stretches [][]crest, how joining) (links []link) {
	const (
		gapSlack     = 0.08 // further slack for each body height of gap
		mostGapSlack = 0.4  // body heights
	)
	parts := make([]*row, len(stretches))
	for i, stretch := range stretches {
		parts[i] = newRow(stretch, how.smoothing, s.body)
	}
	for i, from := range parts {
		for j, to := range parts {
			gap := (to.left() - from.right()) / s.body
			if gap <= -how.overlap || to.left() <= from.left() || to.right() <= from.right() {
				continue
			}
			off := math.Abs(from.at(from.right())+gap*s.body*slopeNear(parts, from, to, s.body)-to.at(to.left())) / s.body
			if off < how.slack+max(0, min(gapSlack*gap, mostGapSlack)) {
				links = append(links, link{i, j, off + gap/4})
			}
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.cost, b.cost) })
	return links
}

func (s *Block) join(stretches [][]crest, how joining) (joined [][]crest) {
	next, follows := map[int]int{}, map[int]bool{}
	for _, l := range s.links(stretches, how) {
		if _, taken := next[l.from]; !taken && !follows[l.to] {
			next[l.from], follows[l.to] = l.to, true
		}
	}
	for i := range stretches {
		var crests []crest
		for j, more := i, !follows[i]; more; j, more = next[j] {
			crests = append(crests, stretches[j]...)
		}
		if len(crests) > 0 {
			slices.SortStableFunc(crests, func(a, b crest) int { return cmp.Compare(a.x, b.x) })
			joined = append(joined, crests)
		}
	}
	return joined
}

// slopeNear returns how the writing slopes in the gap between two stretches, going by those around it.
func slopeNear(parts []*row, from, to *row, body float64) float64 {
	const (
		reach = 5 // body heights to the stretches that count
		doubt = 4 // body heights of level writing that are taken for granted
	)
	x, y := (from.right()+to.left())/2, from.at(from.right())
	if math.Abs(to.at(to.left())-y) > reach*body {
		return 0
	}
	rise, run := 0.0, doubt*body
	for _, part := range parts {
		left, right := max(part.left(), from.right()-reach*body), min(part.right(), to.left()+reach*body)
		if right > left && math.Abs(part.at(x)-y) < reach*body {
			rise, run = rise+part.at(right)-part.at(left), run+right-left
		}
	}
	return rise / run
}
