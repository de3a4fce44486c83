package ink

// After the survey the page is rendered again, level and at the scale that gives glyphs a standard
// size, and every later threshold follows from that size and the stroke width.

import (
	"image"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/paper"
)

const (
	workPixels = 5e6 // the most in a view, which bounds time and memory
	tightCrop  = 3   // glyph sizes across its shorter side, at most, for a picture that may have no margin
	minGlyph   = 6   // pixels of the photo: anything smaller is texture
)

// Hints change what Extract assumes, for a second try at a page that read badly.
type Hints struct {
	OtherSkew bool // leave alone what would be levelled, and level what would be left alone
	Thick     bool // strokes may be as wide as shadows usually are
}

// Layer is the writing of a page, level and free of rules.
type Layer struct {
	Writing
	View      paper.View
	Darkness  *Darkness
	WithRules *image.Gray // Darkness.Map, before the rules were erased
	Size      float64     // of a glyph, in the view's pixels
	Skew      float64     // radians by which the page was turned
	// IsPattern is set if the blobs lie as no handwriting does.
	IsPattern bool

	hints Hints
}

// Extract finds the writing on a photo's paper.
func Extract(photo *paper.Photo, hints Hints) Layer { return TakeSurvey(photo, hints).Extract() }

// Extract extracts the whole of the surveyed page.
func (s Survey) Extract() Layer {
	frame, want := s.plan()
	layer := extractIn(s.photo, frame, want, s.hints)
	layer.Skew, layer.Smudges = s.skew, max(layer.Smudges, s.Smudges)
	return layer
}

// ExtractTop extracts only the top of the page, as it is after some clockwise quarter turns, to a depth in glyph
// sizes. It also returns the part of its view that is well clear of the cut. It reports false unless
// that is a small part of the page.
func (s Survey) ExtractTop(quarters int, depth float64) (top Layer, uncut image.Rectangle, ok bool) {
	const greatestShare = 0.4 // of the page: any more would save too little time
	frame, want := s.plan()
	whole := image.Rectangle{Max: frame.Size}
	deep := int(depth * want.size)
	part := atTop(whole, quarters, deep)
	if float64(part.Dx()*part.Dy()) > greatestShare*float64(whole.Dx()*whole.Dy()) {
		return Layer{}, image.Rectangle{}, false
	}
	top = extractIn(s.photo, frame.Cropped(part), want, s.hints)
	return top, atTop(image.Rectangle{Max: top.View.Size}, quarters, deep-int(want.size/2)), true
}

// atTop returns the part of a rectangle that is at the top after some clockwise quarter turns.
func atTop(r image.Rectangle, quarters, depth int) image.Rectangle {
	away := [...]image.Point{{0, depth - r.Dy()}, {depth - r.Dx(), 0}, {0, r.Dy() - depth}, {r.Dx() - depth, 0}}
	return r.Intersect(r.Add(away[quarters&3]))
}

// Correction is a better measure of some writing than the survey's.
type Correction struct {
	Skew float64 // radians by which it still slopes
	Zoom float64 // by which it should be enlarged, as far as there are pixels to spare
	Size float64 // of a glyph, in the pixels of the first layer
}

// Corrected extracts the writing of a layer from its photo a second time.
func Corrected(photo *paper.Photo, first Layer, c Correction) Layer {
	const margin = 2 // glyph sizes, for signs that the first layer may have missed
	around := first.Extent(0).Inset(-int(margin * first.Size)).Intersect(image.Rectangle{Max: first.View.Size})
	frame := first.View.Cropped(around).Levelled(c.Skew)
	zoom := min(c.Zoom, frame.Room(workPixels))
	again := extractIn(photo, frame.Scaled(zoom), expected{zoom * c.Size, zoom * first.Stroke, zoom * first.Darkness.noise}, first.hints)
	again.Skew = first.Skew + c.Skew
	return again
}

// expected is what an earlier look says of a frame: the pixels of a glyph and a stroke, and the grey levels of noise.
type expected struct{ size, stroke, noise float64 }

// extractIn extracts the ink that shows through a level frame.
func extractIn(photo *paper.Photo, frame geometry.Frame, want expected, hints Hints) Layer {
	const (
		noiseSpread  = 3    // times the survey's noise: any more is uneven light in a tight crop
		finestPen    = 40   // strokes to a glyph: any more are long lines, which need no wide light
		shadowRadius = 0.45 // glyph sizes: whatever is dark and over twice as wide is shadow
		leastSigma   = 0.6  // pixels of smoothing, against the sensor's noise
		strokeSigmas = 4    // in a stroke's width at the least, so that smoothing does not pale it
		glyphSigmas  = 36   // in a glyph's size at the least, so that it does not close a loop
	)
	size, stroke := want.size, want.stroke
	radius := int(max(shadowRadius*min(size, finestPen*stroke), 2*stroke)) + 1
	roomy := !hints.Thick && float64(min(frame.Size.X, frame.Size.Y)) > tightCrop*size
	if roomy {
		frame = frame.Cropped(image.Rectangle{Max: frame.Size}.Inset(-radius - 1))
	}
	view := photo.Render(frame)
	darkness := NewDarkness(view, max(leastSigma, min(stroke/strokeSigmas, size/glyphSigmas)), radius, roomy)
	darkness.noise = min(darkness.noise, noiseSpread*want.noise)
	ruled := *darkness.Map
	ruled.Pix = append([]uint8(nil), ruled.Pix...)
	darkness.EraseRules(size)

	writing := darkness.Writing(int(stroke) + 2)
	if size = writing.GlyphSize(); size < minGlyph*frame.Zoom() || !writing.hasStrokes() {
		writing.Blobs = nil
	}
	return Layer{Writing: writing, View: view, Darkness: darkness, WithRules: &ruled, Size: size, IsPattern: writing.isPattern(view.Size.X), hints: hints}
}

// Unsmoothed returns the darkness, from 0 to 1, at an index of Darkness.Map, as it was before smoothing.
func (l *Layer) Unsmoothed(i int) float32 {
	paper, gray := max(float32(l.Darkness.light.Pix[i])-float32(l.Darkness.offset), 4), float32(l.View.Gray.Pix[i])
	if gray >= paper {
		return 0
	}
	ruled := max(int(l.WithRules.Pix[i]), 1)
	return (1 - gray/paper) * (float32(min(int(l.Darkness.Map.Pix[i]), ruled)) / float32(ruled))
}
