package textline

import (
	"math"

	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/skew"
)

const (
	leastBody    = 22                 // pixels, below which the ink is extracted again if the photo has more
	goodBody     = 32                 // pixels, to which it is then enlarged
	leastZoom    = 1.2                // any less is not worth the time
	withSigns    = 1.6                // body heights in a glyph
	fewBlobs     = 60                 // more would have shown their skew already
	fewBlobsBody = 0.6                // of the body measured: the signs of a word or two swell it
	leastTilt    = 4 * math.Pi / 180  // worth extracting it again for
	mostTilt     = 40 * math.Pi / 180 // past which a tall syllable is being laid on its side
	wordAspect   = 1.1                // length against height of writing that shows its direction; and one more for each radian
)

// Correction reports whether the ink is so small or tilted that it should be extracted again, and how.
// The survey takes each blob for a glyph, so it shrinks a joined word too far, and leaves a lone one as it lies.
func (s *Block) Correction() (ink.Correction, bool) {
	if len(s.Blobs) == 0 {
		return ink.Correction{}, false
	}
	tilt, body := 0.0, s.body
	if len(s.Blobs) <= fewBlobs {
		tilt = skew.AngleAlong(s.Components(), s.View.Size.X, s.quarters%2 == 0)
		body *= fewBlobsBody
	}
	if math.Abs(tilt) < leastTilt || math.Abs(tilt) > mostTilt || s.aspectAlong(tilt) < wordAspect+math.Abs(tilt) {
		tilt = 0
	}
	body *= 1 - math.Abs(tilt) // a tilt smears the bands by which it was measured
	factor := max(1, min(goodBody/body, 1/s.View.Zoom()))
	if tilt == 0 && (body >= leastBody || factor < leastZoom) {
		return ink.Correction{}, false
	}
	return ink.Correction{Skew: tilt, Zoom: factor, Size: min(s.Size, withSigns*s.body*(1-math.Abs(tilt)))}, true
}

// Replaced returns the block of a corrected layer, or else this one if that layer is of no use.
// Its lines are still given in the view of the first layer.
func (s *Block) Replaced(corrected ink.Layer) *Block {
	again := NewBlock(corrected, s.quarters)
	if len(again.Blobs) == 0 {
		return s
	}
	again.fromPhoto = s.fromPhoto
	return again
}

// aspectAlong returns how much wider the ink is spread along a direction than across it.
func (s *Block) aspectAlong(angle float64) float64 {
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
