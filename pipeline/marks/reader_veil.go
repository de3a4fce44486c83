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
		objectDims = 0.7  // of the dimmest surroundings, in any colour
		evenPaper  = 0.85 // the dimmest over the brightest, where a faded rule is put down to the printer
	)
	burnt, glaring := true, false
	for colour := range 3 {
		within, around := paperLevels(picture, inner, colour)
		dimmest, brightest := slices.Min(within), slices.Max(within)
		if dimmest < objectDims*slices.Min(around) || rules == ruling.Faded && dimmest < evenPaper*brightest {
			return true
		}
		burnt, glaring = burnt && brightest >= burntOut, glaring || brightest-stat.Quantile(around, 0.8) > glareAbove
	}
	return rules == ruling.Hidden || burnt && glaring
}

// paperLevels returns the brightness between the strokes, for squares within a cell and around it.
func paperLevels(picture *image.RGBA, inner image.Rectangle, colour int) (within, around []float64) {
	const betweenStrokes = 0.8
	side := inner.Min.Y
	level := func(square image.Rectangle) float64 {
		var levels stat.Histogram
		for y := square.Min.Y; y < square.Max.Y; y += 3 {
			for x := square.Min.X; x < square.Max.X; x += 3 {
				levels[picture.Pix[picture.PixOffset(x, y)+colour]]++
			}
		}
		return levels.Quantile(betweenStrokes)
	}
	for y := 0; y+side <= picture.Rect.Dy(); y += side / 2 {
		for x := 0; x+side <= picture.Rect.Dx(); x += side / 2 {
			if square := image.Rect(x, y, x+side, y+side); square.In(inner) {
				within = append(within, level(square))
			} else if !square.Overlaps(inner.Inset(side / 2)) {
				around = append(around, level(square))
			}
		}
	}
	return within, around
}
