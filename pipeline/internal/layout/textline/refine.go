package textline

import (
	"math"

	"vachak/pipeline/internal/layout/page"
)

const (
	leastBody     = 22 // pixels, below which a page is lifted again if the photo has more
	goodBody      = 32
	withSigns     = 1.6                // body heights in a glyph
	fewMarks      = 60                 // more would have shown their skew already
	fewMarksDoubt = 0.6                // of the body measured: the signs of a word or two swell it
	leastTilt     = 4 * math.Pi / 180  // worth lifting again for
	mostTilt      = 40 * math.Pi / 180 // past which a tall syllable is being laid on its side
	wordAspect    = 1.1                // length against height of writing that shows its direction; and one more for each radian
)

// refined lifts the writing again if it is small or tilted. A first lift takes each mark for a glyph,
// so it shrinks a joined word too far, and leaves a lone one as it lies.
func (s *sheet) refined(quarters int) *sheet {
	tilt, body := 0.0, s.body
	if len(s.Marks) <= fewMarks {
		tilt = page.Tilt(s.Components(), s.View.Size.X, quarters%2 == 0)
		body *= fewMarksDoubt
	}
	if math.Abs(tilt) < leastTilt || math.Abs(tilt) > mostTilt || s.aspectAlong(tilt) < wordAspect+math.Abs(tilt) {
		tilt = 0
	}
	body *= 1 - math.Abs(tilt) // a tilt smears the bands by which it was measured
	factor := max(1, min(goodBody/body, 1/s.View.Zoom()))
	if tilt == 0 && (body >= leastBody || factor < 1.2) {
		return s
	}
	again := s.Again(tilt, factor, min(s.Size, withSigns*s.body*(1-math.Abs(tilt))))
	if len(again.Marks) == 0 || len(again.Marks) > maxMarks {
		return s
	}
	return newSheet(again, quarters)
}

// aspectAlong returns how much wider the ink is spread along a direction than across it.
func (s *sheet) aspectAlong(angle float64) float64 {
	sin, cos := math.Sincos(angle)
	var count, along, across, along2, across2 float64
	for _, sh := range s.shapes {
		for _, p := range sh.pixels {
			u, v := float64(p.x)*cos+float64(p.y)*sin, float64(p.y)*cos-float64(p.x)*sin
			count, along, across, along2, across2 = count+1, along+u, across+v, along2+u*u, across2+v*v
		}
	}
	return math.Sqrt((count*along2 - along*along) / (count*across2 - across*across + 1))
}
