package textline

// The edges are smeared along the page, so that the letters of a line run together in a ridge. Its
// crest is followed from column to column.

import (
	"cmp"
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// Lengths are in body heights.
const (
	cellWidth  = 0.5 // of the edge map
	cellHeight = 1.0 / 6
	smearAlong = 1.2  // sigma: enough to bridge the gaps between words
	smearDown  = 0.36 // sigma: enough to make one ridge of a line, and too little to join two
	crestStep  = 0.25 // by which a crest may rise from one column to the next
	leastPitch = 1.2  // between the middles of two lines
	signsReach = 1.9  // from the middle of a line, within which a weak crest is its signs
	signsShare = 0.45 // of a line's strength, below which a crest is weak
	faintCrest = 0.12 // of the usual strength
	maxStretch = 800  // stretches: more are noise
)

// crest is the top of a ridge in one column.
type crest struct{ x, y, strength float64 }

// rows finds the middle of every line. A short line beside a long one hides in its flank, so the
// shapes that are left over are searched again.
func (s *Block) rows() []*row {
	stretches := s.stretches(s.shapes)
	if len(stretches) > maxStretch {
		return nil
	}
	rows := s.joined(stretches)
	if len(rows) > maxLines {
		return nil
	}
	left := slices.DeleteFunc(slices.Clone(s.shapes), func(sh *shape) bool {
		return !s.isLetter(sh) || len(s.crossedBy(sh, rows)) > 0
	})
	found, pitch := len(stretches), s.pitch(rows)
	for _, stretch := range s.stretches(left) {
		if len(stretches) < maxStretch && s.standsApart(stretch, left, rows, pitch) {
			stretches = append(stretches, stretch)
		}
	}
	if len(stretches) == found {
		return rows
	}
	return s.joined(stretches)
}

// isLetter reports whether a shape is large enough to be one.
func (s *Block) isLetter(sh *shape) bool {
	const least = 0.45 // body heights, of height and of stem
	return float64(sh.box.Dy()) > least*s.body && sh.stems > least*s.body
}

// standsApart reports whether a stretch through some shapes is more than the signs of the rows.
func (s *Block) standsApart(stretch []crest, shapes []*shape, rows []*row, pitch float64) bool {
	const (
		wordStems   = 2.2 // body heights of stem, which no sign has
		letterStems = 1.2 // and which few have
	)
	top := slices.MaxFunc(stretch, func(a, b crest) int { return cmp.Compare(a.strength, b.strength) })
	nearest := math.Inf(1)
	for _, r := range rows {
		if r.reaches(top.x, s.body) {
			nearest = min(nearest, math.Abs(r.at(top.x)-top.y)/s.body)
		}
	}
	leastStems := wordStems
	if nearest*s.body > signPitch*pitch { // where a line is due
		leastStems = letterStems
	}
	return nearest > signsReach || nearest > leastPitch && slices.ContainsFunc(shapes, func(sh *shape) bool {
		x, y := sh.middle()
		return sh.stems > leastStems*s.body && math.Abs(y-top.y) < s.body/2 && math.Abs(x-top.x) < 2*s.body
	})
}

// stretches returns the unbroken crests, cut back to where there are letters under them.
func (s *Block) stretches(shapes []*shape) (found [][]crest) {
	const (
		margin     = 8   // cells
		leastUnder = 0.1 // body heights of edge in a column that has a letter
		leastStems = 0.5 // body heights in a stretch
	)
	if len(shapes) == 0 {
		return nil
	}
	counts := newEdgeMap(shapes, cellWidth*s.body, cellHeight*s.body, margin)
	columns := s.crests(counts.smeared(smearAlong/cellWidth, smearDown/cellHeight))
	for _, stretch := range follow(columns, crestStep*s.body) {
		first, last, stems := len(stretch), 0, 0.0
		for i, c := range stretch {
			if under := counts.under(c); under > leastUnder*s.body {
				first, last, stems = min(first, i), i, stems+under/2
			}
		}
		if stems > leastStems*s.body {
			found = append(found, stretch[first:last+1])
		}
	}
	return found
}

// under returns the edges in a crest's column that lie within the body of its line.
func (f edgeMap) under(c crest) (sum float64) {
	const reach = 2 // cells
	column, y := f.Row(int((c.x-f.origin.X)/f.cell.X)), int((c.y-f.origin.Y)/f.cell.Y+0.5)
	for _, count := range column[max(0, y-reach):min(len(column), y+reach+1)] {
		sum += float64(count)
	}
	return sum
}

// crests returns those of each column from the top down, without the faint and the overshadowed.
func (s *Block) crests(f edgeMap) [][]crest {
	columns := make([][]crest, f.H)
	var strengths stat.Weighted
	for x := range columns {
		values := f.Row(x)
		for y := 1; y < len(values)-1; y++ {
			if above, here, below := float64(values[y-1]), float64(values[y]), float64(values[y+1]); here > above && here >= below {
				peak := float64(y) + (below-above)/(2*(2*here-above-below))
				columns[x] = append(columns[x], crest{f.origin.X + (float64(x)+0.5)*f.cell.X, f.origin.Y + peak*f.cell.Y, here})
				strengths.Add(here, here)
			}
		}
	}
	faint := faintCrest * strengths.Quantile(0.5)
	for x, all := range columns {
		columns[x] = slices.DeleteFunc(slices.Clone(all), func(c crest) bool {
			return c.strength < faint || slices.ContainsFunc(all, func(other crest) bool {
				apart := math.Abs(other.y-c.y) / s.body
				return apart < leastPitch && c.strength < other.strength || apart < signsReach && c.strength < signsShare*other.strength
			})
		})
	}
	return columns
}

// follow chains the crests of neighbouring columns that are within step pixels of each other.
func follow(columns [][]crest, step float64) (chains [][]crest) {
	var open []int
	for _, column := range columns {
		var next []int
		for _, c := range column {
			i := slices.IndexFunc(open, func(i int) bool { return math.Abs(chains[i][len(chains[i])-1].y-c.y) < step })
			if i < 0 {
				next, chains = append(next, len(chains)), append(chains, []crest{c})
			} else {
				next, chains[open[i]] = append(next, open[i]), append(chains[open[i]], c)
			}
		}
		open = next
	}
	return chains
}
