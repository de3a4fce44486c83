package marks

import (
	"image"
	"slices"

	"vachak/pipeline/internal/stat"
	"vachak/pipeline/marks/internal/ruling"
)

// isVeiled reports whether anything hides a cell. Most things hide its rules too. A spot of glare or
// a small object does not, but differs from the cell's surroundings, where a shadow reaches both.
func isVeiled(picture *image.RGBA, inner image.Rectangle, rules ruling.Sight) bool {
	const (
		burntOut   = 252  // brightness
		glareAbove = 14   // levels above the surroundings
		objectDims = 0.6  // of the dimmest surroundings
		evenPaper  = 0.85 // the dimmest over the brightest, where a faded rule is put down to the printer
	)
	block := inner.Min.Y
	var within, around []float64
	for y := 0; y+block <= picture.Rect.Dy(); y += block / 2 {
		for x := 0; x+block <= picture.Rect.Dx(); x += block / 2 {
			switch r := image.Rect(x, y, x+block, y+block); {
			case r.In(inner):
				within = append(within, paperLevel(picture, r))
			case !r.Overlaps(inner.Inset(block / 2)):
				around = append(around, paperLevel(picture, r))
			}
		}
	}
	brightest := slices.Max(within)
	if rules == ruling.Hidden || rules == ruling.Faded && slices.Min(within) < evenPaper*brightest {
		return true
	}
	return brightest >= burntOut && brightest-stat.Quantile(around, 0.8) > glareAbove || slices.Min(within) < objectDims*slices.Min(around)
}

// paperLevel is the brightness between the strokes, in the dimmest colour: glare is white in all three.
func paperLevel(picture *image.RGBA, r image.Rectangle) float64 {
	const betweenStrokes = 0.8
	var levels stat.Histogram
	for y := r.Min.Y; y < r.Max.Y; y += 2 {
		for x := r.Min.X; x < r.Max.X; x += 2 {
			i := picture.PixOffset(x, y)
			levels[min(picture.Pix[i], picture.Pix[i+1], picture.Pix[i+2])]++
		}
	}
	return levels.Quantile(betweenStrokes)
}
