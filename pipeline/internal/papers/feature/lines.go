package feature

import (
	"image"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
)

// lineKinds are level, rising, upright and falling: a direction of the compass, less its sense.
const lineKinds = 4

// lines describes the straight parts of one zone of a skeleton.
type lines struct {
	counts, lengths [lineKinds]int
	junctions       int
	steps           [lineKinds]int // by their own kind, whatever that of their line
}

// findLines walks from each end, and then from whatever is left. A line stops at a junction, or
// where it would take a third kind of step; its kind is that of most of its steps.
func findLines(zone raster.Mask) (found lines) {
	var ends, others []image.Point
	for _, p := range points(zone) {
		switch count := branches(zone, p); {
		case count == 1:
			ends = append(ends, p)
		case count > 2:
			found.junctions++
			fallthrough
		default:
			others = append(others, p)
		}
	}
	left := newTrail(zone)
	for _, start := range append(ends, others...) {
		if left.take(start) {
			found.walk(zone, left, start)
		}
	}
	return found
}

// findSteps counts lines as findLines does, but credits each step to the length of its own kind.
// A curve then keeps both its directions, and a little more of one does not tip all of it over.
func findSteps(zone raster.Mask) lines {
	found := findLines(zone)
	found.lengths = found.steps
	return found
}

func (l *lines) walk(zone raster.Mask, left trail, at image.Point) {
	var steps [lineKinds]int
	kinds := 0
	for direction, ok := left.onward(at, 0); ok; direction, ok = left.onward(at, direction) {
		kind := direction % lineKinds
		if steps[kind] == 0 {
			if kinds++; kinds > 2 {
				l.add(steps)
				steps, kinds = [lineKinds]int{}, 1
			}
		}
		steps[kind]++
		l.steps[kind]++
		if at = at.Add(compass[direction]); branches(zone, at) > 2 {
			l.add(steps)
			steps, kinds = [lineKinds]int{}, 0
		}
	}
	l.add(steps)
}

// onward takes the neighbour that needs the least turn.
func (t trail) onward(from image.Point, heading int) (direction int, ok bool) {
	for _, turn := range [...]int{0, 1, -1, 2, -2, 3, -3, 4} {
		if direction = (heading + turn) & 7; t.take(from.Add(compass[direction])) {
			return direction, true
		}
	}
	return 0, false
}

func (l *lines) add(steps [lineKinds]int) {
	if most := slices.Max(steps[:]); most > 0 {
		kind := slices.Index(steps[:], most)
		l.counts[kind]++
		l.lengths[kind] += steps[0] + steps[1] + steps[2] + steps[3]
	}
}

// fewness is how both theses scale a count: 1 for none, and -1 for ten.
func fewness(count int) float32 { return 1 - float32(count)/5 }

// directional gives each of 3 × 3 zones its count of each kind of line, their lengths in zone widths, and one more value.
func directional(m raster.Mask, find func(zone raster.Mask) lines, ninth func(zone raster.Mask, found lines) float32) (values []float32) {
	for _, zone := range zones(m, 3, 3) {
		found := find(zone)
		for _, count := range found.counts {
			values = append(values, fewness(count))
		}
		for _, length := range found.lengths {
			values = append(values, float32(length)/float32(zone.W))
		}
		values = append(values, ninth(zone, found))
	}
	return values
}

func geometry(m raster.Mask) []float32 {
	return append(directional(m, findLines, func(zone raster.Mask, _ lines) float32 { return area(zone) }), float32(euler(m)))
}

func pant(m raster.Mask, find func(zone raster.Mask) lines) []float32 {
	shape := momentsOf(points(m))
	return slices.Concat(
		directional(m, find, func(_ raster.Mask, found lines) float32 { return fewness(found.junctions) }),
		shape.huRoots(),
		[]float32{float32(euler(m)), area(m), float32(shape.x) / float32(m.W), float32(shape.y) / float32(m.H), float32(shape.eccentricity())})
}

func area(m raster.Mask) float32 { return float32(m.Count()) / float32(len(m.Pix)) }

// euler is pieces less holes, from the patterns in every square of 2 × 2 (Gray, 1971).
func euler(m raster.Mask) int {
	quarters := 0
	for y := range m.H + 1 {
		for x := range m.W + 1 {
			a, b, c, d := m.At(x-1, y-1), m.At(x, y-1), m.At(x-1, y), m.At(x, y)
			switch ink := bit(a) + bit(b) + bit(c) + bit(d); {
			case ink == 1:
				quarters++
			case ink == 3:
				quarters--
			case ink == 2 && a == d:
				quarters -= 2
			}
		}
	}
	return quarters / 4
}
