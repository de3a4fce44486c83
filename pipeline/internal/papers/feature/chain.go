package feature

import (
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
)

// compass holds Freeman's directions: east, then anticlockwise.
var compass = [8]image.Point{{1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}, {0, 1}, {1, 1}}

// trail is a skeleton whose pixels are used up by walking along it.
type trail struct{ raster.Mask }

func newTrail(m raster.Mask) trail {
	return trail{raster.Mask{W: m.W, H: m.H, Pix: slices.Clone(m.Pix)}}
}

func (t trail) take(p image.Point) bool {
	if !t.At(p.X, p.Y) {
		return false
	}
	t.Pix[p.Y*t.W+p.X] = false
	return true
}

// step takes the first neighbour that is left, looking clockwise from a direction.
func (t trail) step(from image.Point, first int) (direction int, ok bool) {
	for turn := range compass {
		if direction = (first - turn) & 7; t.take(from.Add(compass[direction])) {
			return direction, true
		}
	}
	return 0, false
}

// chainCode follows a skeleton clockwise from its lowest pixel, and goes back for each branch and
// piece that it passed. Directions count from 1, which leaves 0 for the padding.
func chainCode(m raster.Mask) (codes []float32) {
	const west = 4
	left := newTrail(m)
	var follow func(from image.Point, first int)
	follow = func(from image.Point, first int) {
		for direction, ok := left.step(from, first); ok; direction, ok = left.step(from, first) {
			codes = append(codes, float32(direction+1))
			follow(from.Add(compass[direction]), direction+3)
		}
	}
	for y := m.H - 1; y >= 0; y-- {
		for x := range m.W {
			if left.take(image.Pt(x, y)) {
				follow(image.Pt(x, y), west)
			}
		}
	}
	return codes
}

// decomposition gives each piece, from the left, its aspect, its share of its box, its length over
// its chord, and its chain code.
func decomposition(m raster.Mask) (values []float32) {
	pieces := m.Components()
	slices.SortStableFunc(pieces, func(a, b raster.Component) int { return a.Box.Min.X - b.Box.Min.X })
	for _, piece := range pieces {
		alone := raster.NewMask(m.W, m.H)
		for _, i := range piece.Pixels {
			alone.Pix[i] = true
		}
		w, h, length := float32(piece.Box.Dx()), float32(piece.Box.Dy()), float32(len(piece.Pixels))
		values = append(append(values, h/w, length/(w*h), length/chord(alone, max(w, h))), chainCode(alone)...)
	}
	return values
}

// chord is the distance between the farthest two ends of a piece. A loop has none, and gives its span.
func chord(piece raster.Mask, span float32) float32 {
	ends := slices.DeleteFunc(points(piece), func(p image.Point) bool { return branches(piece, p) != 1 })
	if len(ends) < 2 {
		return span
	}
	var longest float64
	for i, a := range ends {
		for _, b := range ends[:i] {
			longest = max(longest, math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
		}
	}
	return float32(longest)
}

// branches counts the strokes that leave a pixel: 1 at an end, and 3 or more at a junction.
func branches(m raster.Mask, p image.Point) (count int) {
	for i, d := range compass {
		if before := compass[(i+7)%8]; m.At(p.X+d.X, p.Y+d.Y) && !m.At(p.X+before.X, p.Y+before.Y) {
			count++
		}
	}
	return count
}
