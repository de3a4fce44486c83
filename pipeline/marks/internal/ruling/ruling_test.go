package ruling

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
)

const columns, rows, wide, tall = 6, 3, 60, 40

// tablePhoto draws a table through a map, with a slash across each cell of its last row.
func tablePhoto(toPhoto geometry.Transform) *image.Gray {
	photo, toTable := image.NewGray(image.Rect(0, 0, 520, 520)), toPhoto.Inverse()
	for i := range photo.Pix {
		p := toTable.Apply(r2.Vec{X: float64(i%520) + 0.5, Y: float64(i/520) + 0.5})
		far := min(math.Abs(math.Remainder(p.X, wide)), math.Abs(math.Remainder(p.Y, tall)))
		if p.Y > (rows-1)*tall {
			far = min(far, math.Abs(math.Remainder(p.X-p.Y*wide/tall, wide))/2)
		}
		if photo.Pix[i] = 220; Rect(0, 0, columns*wide, rows*tall).Grown(1.5).Contains(p) {
			photo.Pix[i] -= uint8(100 * max(0, 1-far/1.5))
		}
	}
	return photo
}

func TestAGridIsCompletedFromAnyAngle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 12 {
		tilt := geometry.Transform{1, 0, 0, 0, 1, 0, (rng.Float64() - 0.5) / 900, (rng.Float64() - 0.5) / 900, 1}
		toPhoto := geometry.Shift(-columns*wide/2, -rows*tall/2).Then(tilt).Then(geometry.Turn(2 * math.Pi * rng.Float64())).Then(geometry.Shift(260, 260))
		photo := NewPhoto(tablePhoto(toPhoto))
		if len(photo.Closed) != columns*(rows-1) {
			t.Fatalf("%v: %d closed cells", toPhoto, len(photo.Closed))
		}
		grid := photo.Grid(photo.Closed, photo.Flatten(photo.Closed))
		if len(grid.Rows)*len(grid.Rows[0]) != columns*rows || grid.RunsOn {
			t.Fatalf("%v: %d by %d, running on %v", toPhoto, len(grid.Rows), len(grid.Rows[0]), grid.RunsOn)
		}
		for _, row := range grid.Rows {
			for _, cell := range row {
				for _, corner := range cell.Mapped(toPhoto.Inverse().Apply) {
					if off := math.Hypot(math.Remainder(corner.X, wide), math.Remainder(corner.Y, tall)); off > 2.5 || !cell.Seen() {
						t.Fatalf("%v: a corner is %.1f pixels off, with rules %v", toPhoto, off, cell.Ruled)
					}
				}
			}
		}
	}
}
