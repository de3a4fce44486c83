package marks

import (
	"image"
	"slices"

	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/marks/internal/ruling"
)

// isOccluded reports whether anything hides a cell. Most things hide its rules too. A spot of glare or
// a small object does not, but differs from the cell's surroundings, where a shadow reaches both.
func isOccluded(picture *image.RGBA, inner image.Rectangle, rules ruling.Visibility) bool {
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
	side := inner.Min.Y
	for y := 0; y+side <= picture.Rect.Dy(); y += side / 2 {
		for x := 0; x+side <= picture.Rect.Dx(); x += side / 2 {
			if square := image.Rect(x, y, x+side, y+side); square.In(inner) {
				within = append(within, paperLevel(picture, square, colour))
			} else if !square.Overlaps(inner.Inset(side / 2)) {
				around = append(around, paperLevel(picture, square, colour))
			}
		}
	}
	return within, around
}

// paperLevel is a stat.Histogram's quantile of a sample of a square. A cover has thousands of squares,
// so it counts down from the brightest level, which is near, and does not visit all 256.
func paperLevel(picture *image.RGBA, square image.Rectangle, colour int) float64 {
	const (
		betweenStrokes = 0.8 // the quantile of brightness that is paper, even in a written square
		pitch          = 3   // pixels between samples
	)
	var counts [256]uint16
	var level uint8
	below := 0
	for y := square.Min.Y; y < square.Max.Y; y += pitch {
		row := picture.Pix[picture.PixOffset(square.Min.X, y):][:4*square.Dx()]
		for i := colour; i < len(row); i += 4 * pitch {
			counts[row[i]]++
			level, below = max(level, row[i]), below+1
		}
	}
	for wanted := betweenStrokes * float64(below); ; level-- {
		if below -= int(counts[level]); float64(below) < wanted || level == 0 {
			return float64(level) - 0.5 + (wanted-float64(below))/float64(counts[level])
		}
	}
}
