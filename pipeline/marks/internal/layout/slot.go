package layout

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	dotsDown  = 24    // at which a cell is looked over, along its shorter side
	ruleShare = 0.15  // of that side, left out beside each rule
	leastDots = 4     // of ink
	penTint   = 0.085 // the distance between two tints, from which they are different inks
	sureRead  = 0.5   // the confidence from which a number in a cell is believed
)

// slot is a cell of a table, with the look of what is in it. Lengths are in the flat view.
type slot struct {
	ruling.Cell
	flat          ruling.Quad
	inked         bool
	width, height float64 // of the ink
	middle        float64 // its place, as a share of the cell's height
	tint          r3.Vec  // the shares of red, green and blue in the light that it absorbs

	value      string
	confidence float64 // 0 until it has been read
}

func newSlot(photo *ruling.Photo, cell ruling.Cell, toFlat geometry.Transform) *slot {
	s := &slot{Cell: cell, flat: cell.Mapped(toFlat.Apply)}
	const mostDots = 20 * dotsDown
	width, height, inkLevel := s.flat.Width(), s.flat.Height(), photo.InkLevel()
	dot := max(s.flat.Short()/dotsDown, max(width, height)/mostDots)
	margin := ruleShare * s.flat.Short()
	var xs, ys []float64
	var ink, paper r3.Vec
	bare := 0.0
	for y := margin; y < height-margin; y += dot {
		for x := margin; x < width-margin; x += dot {
			at := cell.At(x/width, y/height)
			rgb := photo.Colour(at)
			if colour := (r3.Vec{X: rgb[0], Y: rgb[1], Z: rgb[2]}); photo.Dark(at) > inkLevel {
				xs, ys, ink = append(xs, x), append(ys, y), r3.Add(ink, colour)
			} else {
				paper, bare = r3.Add(paper, colour), bare+1
			}
		}
	}
	if s.inked = len(xs) >= leastDots; !s.inked {
		return s
	}
	const stray = 0.03 // share of the ink at each side that is left out of its box
	top, bottom := stat.Quantile(ys, stray), stat.Quantile(ys, 1-stray)
	s.width, s.height = stat.Quantile(xs, 1-stray)-stat.Quantile(xs, stray)+dot, bottom-top+dot
	s.middle = (top + bottom) / 2 / height
	absorbs := func(ink, paper float64) float64 { return max(1e-3, 1-(ink/float64(len(xs)))/((paper+1)/(bare+1e-3))) }
	s.tint = r3.Vec{X: absorbs(ink.X, paper.X), Y: absorbs(ink.Y, paper.Y), Z: absorbs(ink.Z, paper.Z)}
	s.tint = r3.Scale(1/(s.tint.X+s.tint.Y+s.tint.Z), s.tint)
	return s
}

func (s *slot) aspect() float64 { return s.flat.Width() / s.flat.Height() }

// number returns the number in a cell, or 0 if none can be read there with confidence.
func (s *slot) number(read Read) float64 {
	if s.inked && s.confidence == 0 {
		s.value, s.confidence = read(s.Quad, s.aspect())
	}
	number, err := strconv.ParseFloat(s.value, 64)
	if err != nil || s.confidence < sureRead {
		return 0
	}
	return number
}

// line is a row or a column of slots.
type line []*slot

func (l line) inked() line {
	return slices.DeleteFunc(slices.Clone(l), func(s *slot) bool { return !s.inked })
}

// full allows for the odd faint figure.
func (l line) full() bool { return len(l) > 0 && 5*len(l.inked()) >= 4*len(l) }

func (l line) median(of func(*slot) float64) float64 {
	var values []float64
	for _, s := range l.inked() {
		values = append(values, of(s))
	}
	return stat.Median(values)
}

func inkWidth(s *slot) float64  { return s.width }
func inkHeight(s *slot) float64 { return s.height }
func inkMiddle(s *slot) float64 { return s.middle }

func (l line) tint() r3.Vec {
	return r3.Vec{
		X: l.median(func(s *slot) float64 { return s.tint.X }),
		Y: l.median(func(s *slot) float64 { return s.tint.Y }),
		Z: l.median(func(s *slot) float64 { return s.tint.Z }),
	}
}

// inInkOf reports whether a line is full, and of the colour of another.
func (l line) inInkOf(other line) bool {
	return l.full() && r3.Norm(r3.Sub(l.tint(), other.tint())) < penTint
}

// even reports whether the figures of a line are as alike in size and place as type is.
func (l line) even() bool {
	const (
		placeSlack = 0.06 // of a cell's height
		sizeSlack  = 0.25 // of the line's usual ink height
	)
	middle, height, alike := l.median(inkMiddle), l.median(inkHeight), 0
	for _, s := range l.inked() {
		if math.Abs(s.middle-middle) < placeSlack && math.Abs(s.height-height) < sizeSlack*height {
			alike++
		}
	}
	return 4*alike >= 3*len(l)
}

// printedLike reports whether a line is set in the same type as a heading.
func (l line) printedLike(heading line) bool {
	const taller = 1.3 // times the heading's ink height, from which it is handwriting
	return l.inInkOf(heading) && l.even() && l.median(inkHeight) < taller*heading.median(inkHeight)
}

// numbers reads all the slots at once.
func (l line) numbers(read Read) []float64 {
	numbers := make([]float64, len(l))
	parallel.For(len(l), func(i int) { numbers[i] = l[i].number(read) })
	return numbers
}

// numbering returns how many cells count up by one, and the number that the first cell would have.
func (l line) numbering(read Read) (count, start int) {
	if !l[min(1, len(l)-1):].full() {
		return 0, 0
	}
	votes := map[int]int{}
	for i, number := range l.numbers(read) {
		if number > 0 && number == math.Trunc(number) {
			first := int(number) - i
			if votes[first]++; votes[first] > count {
				count, start = votes[first], first
			}
		}
	}
	if count < 2 || 5*count < 2*len(l) { // under two fifths may be chance
		return 0, 0
	}
	return count, start
}
