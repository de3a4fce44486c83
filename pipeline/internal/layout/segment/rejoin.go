package segment

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// rejoined mends the lines that were led astray by vowel signs as tall as letters, leaving their
// other letters to a second chain. The two lie much closer than the page's lines do.
// The lines must be in reading order.
func rejoined(lines []Line, size float64) []Line {
	const (
		alwaysOne  = 0.7 // glyph sizes apart, within which two chains are always one line
		neverOne   = 1.7 // and beyond which they never are
		pitchShare = 0.5 // of the page's line pitch: the limit between those two
	)
	var steps []float64
	for i := 1; i < len(lines); i++ {
		steps = append(steps, separation(lines[i-1], lines[i], size))
	}
	limit := max(alwaysOne*size, min(neverOne*size, pitchShare*stat.Median(steps)))
	for i := len(lines) - 1; i > 0; i-- {
		upper, lower := lines[i-1], lines[i]
		if gapX(upper.Box(), lower.Box()) < 2*size && separation(upper, lower, size) < limit {
			lines[i-1] = Line{slices.Concat(upper.Pieces, lower.Pieces), max(upper.Size, lower.Size)}
			slices.SortStableFunc(lines[i-1].Pieces, byCentreX)
			lines = slices.Delete(lines, i, i+1)
		}
	}
	return lines
}

// separation returns the pixels between the middles of two lines, over a long stretch where they are nearest.
func separation(a, b Line, size float64) float64 {
	const reach = 10 // glyph sizes
	x := nearestColumn(a.Box(), b.Box())
	middle := func(line Line) float64 {
		var middles stat.Weighted
		for _, piece := range line.Pieces {
			away := (piece.centreX() - x) / (reach * size)
			middles.Add(piece.centreY(), float64(piece.area)/(1+math.Pow(away, 4)))
		}
		return middles.Quantile(0.5)
	}
	return math.Abs(middle(a) - middle(b))
}
