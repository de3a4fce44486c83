package ruling

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"vachak/pipeline/internal/imaging/geometry"
)

// Flatten returns the map from the photo to a view in which a table's rules are level and plumb,
// with the table at the origin and turned as little as may be. It needs no edge of the paper.
func (p *Photo) Flatten(table []Quad) geometry.Transform {
	const rounds = 4 // of refinement, each on the view from the last
	var centre r2.Vec
	for _, cell := range table {
		centre = r2.Add(centre, r2.Scale(1/float64(len(table)), cell.Centre()))
	}
	first := table[len(table)/2].Upright(geometry.Scale(1, 1))
	across, down := r2.Unit(first.side(0)), r2.Unit(first.side(1))
	toFlat := geometry.Transform{across.X, down.X, centre.X, across.Y, down.Y, centre.Y, 0, 0, 1}.Inverse()
	for range rounds {
		var level, plumb trend
		for _, cell := range table {
			q := cell.Upright(toFlat).Mapped(toFlat.Apply)
			swap := func(v r2.Vec) r2.Vec { return r2.Vec{X: v.Y, Y: v.X} }
			level.addSlope(q[0], q[1])
			level.addSlope(q[3], q[2])
			plumb.addSlope(swap(q[0]), swap(q[3]))
			plumb.addSlope(swap(q[1]), swap(q[2]))
		}
		slope, spread := level.solve(first.Short())
		lean, taper := plumb.solve(first.Short())
		toFlat = toFlat.Then(geometry.Transform{1, -lean, 0, -slope, 1, 0, spread, taper, 1})
	}
	return toFlat.Then(p.unforeshorten(toFlat.Inverse()))
}

// trend fits a value as a straight function of a place.
type trend struct{ weight, place, squares, value, products float64 }

func (t *trend) add(weight, place, value float64) {
	t.weight, t.place, t.squares = t.weight+weight, t.place+weight*place, t.squares+weight*place*place
	t.value, t.products = t.value+weight*value, t.products+weight*place*value
}

// addSlope adds the slope of a nearly level line, at its height.
func (t *trend) addSlope(from, to r2.Vec) {
	t.add(to.X-from.X, (from.Y+to.Y)/2, (to.Y-from.Y)/(to.X-from.X))
}

// solve holds the change near zero if the places span little more than slack.
func (t *trend) solve(slack float64) (atZero, change float64) {
	place, value := t.place/t.weight, t.value/t.weight
	change = (t.products/t.weight - place*value) / (t.squares/t.weight - place*place + slack*slack/4)
	return value - change*place, change
}

// unforeshorten restores the shape of the cells, for a lens like a phone's.
func (p *Photo) unforeshorten(toPhoto geometry.Transform) geometry.Transform {
	const focalLength = 0.8 // of the picture's longer side
	focal := focalLength * float64(max(p.Size.X, p.Size.Y))
	t := toPhoto.Then(geometry.Shift(-float64(p.Size.X)/2, -float64(p.Size.Y)/2)).Then(geometry.Scale(1/focal, 1/focal))
	stretch := math.Sqrt(r3.Norm(r3.Vec{X: t[0], Y: t[3], Z: t[6]}) / r3.Norm(r3.Vec{X: t[1], Y: t[4], Z: t[7]}))
	return geometry.Scale(stretch, 1/stretch)
}
