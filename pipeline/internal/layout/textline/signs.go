package textline

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// Lengths are in body heights.
const (
	signsAbove = 3.6  // the farthest that they reach from the middle of a line
	signsBelow = 2.3  // and below it
	signGap    = 0.7  // between a sign and its letter
	signStems  = 3.6  // of upright stroke in the signs of one syllable
	shortWord  = 3.5  // the length of one
	signPitch  = 0.75 // share of the page's line pitch, past which a row is a line however slight
)

// withoutSignRows returns the rows that are more than the tall signs of another. Those that reach
// the edge of the picture cannot be told from scraps, whose ink is shared out again too.
func (s *Block) withoutSignRows(rows []*row) []*row {
	const slight = 0.25 // of another row's stems
	reach := signPitch * s.pitch(rows)
	return slices.DeleteFunc(slices.Clone(rows), func(r *row) bool {
		isStray, isCut := s.isStray(r), s.isCut(r)
		return slices.ContainsFunc(rows, func(host *row) bool {
			return host.stems() > r.stems() && (isStray || isCut && r.stems() < slight*host.stems() || s.areSigns(r, host, reach))
		})
	})
}

// areSigns reports whether all of a row lies close by the letters of another, with too little to it for a word.
func (s *Block) areSigns(r, host *row, reach float64) bool {
	const syllable = 1.5 // body heights to each side
	x := (r.left() + r.right()) / 2
	extent, middle := extentOf(r.shapes), host.at(x)
	if math.Abs(r.at(x)-middle) > reach || middle-float64(extent.Min.Y) > signsAbove*s.body {
		return false
	}
	gap := signGap * s.body
	isLone := host.right()-host.left() < shortWord*s.body // so that the body height is itself in doubt
	if isLone {
		gap /= 2
	} else if float64(extent.Max.Y)-middle > signsBelow*s.body {
		return false
	}
	apart := 0.0
	for _, sh := range r.shapes {
		if !isLone && r.stemsNear(sh, syllable*s.body) > signStems*s.body {
			return false
		}
		if gapTo(sh, host.shapes, 2*gap) > gap {
			apart += sh.stems
		}
	}
	return apart < r.stems()/2
}

// stemsNear sums the stems of the shapes whose middles are within some pixels of one's.
func (r *row) stemsNear(sh *shape, reach float64) (sum float64) {
	x, _ := sh.middle()
	for _, other := range r.shapes {
		if at, _ := other.middle(); math.Abs(at-x) < reach {
			sum += other.stems
		}
	}
	return sum
}

// pitch returns the pixels between the page's longer lines. It is infinite if there are not two.
func (s *Block) pitch(rows []*row) float64 {
	const usualQuantile = 0.4 // below the middle, since some lines are skipped
	long := inReadingOrder(slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return len(r.crests) < 2*shortWord/cellWidth }))
	if len(long) < 2 {
		return math.Inf(1)
	}
	var steps []float64
	for i, r := range long[1:] {
		x := nearestColumn(long[i], r)
		steps = append(steps, r.at(x)-long[i].at(x))
	}
	return stat.Quantile(steps, usualQuantile)
}
