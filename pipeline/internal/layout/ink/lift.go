package ink

// After the survey the page is rendered again, level and at the scale that gives glyphs a standard
// size, and every later threshold follows from that size and the stroke width.

import (
	"image"

	"vachak/pipeline/internal/layout/page"
)

const (
	workPixels = 5e6
	tightCrop  = 3 // glyph sizes across its shorter side, at most
	minGlyph   = 6 // pixels of the photo
)

// Hints change what Lift assumes, for a second try at a page that read badly.
type Hints struct {
	OtherSkew bool // leave alone what would be levelled, and level what would be left alone
	Thick     bool // strokes may be as wide as shadows usually are
}

// Lifted is the writing of a page, level and free of rules.
type Lifted struct {
	Writing
	View  page.View
	Layer *Layer
	Ruled *image.Gray // Layer.Dark, before the rules were erased
	Size  float64     // of a glyph, in the view's pixels
	Skew  float64     // radians by which the page was turned
	// Pattern is set if the marks lie as no handwriting does.
	Pattern bool

	photo *page.Photo
	hints Hints
}

// Lift finds the writing on a photo's paper.
func Lift(photo *page.Photo, hints Hints) Lifted { return TakeSurvey(photo, hints).Lift() }

// Lift lifts the whole of the surveyed page.
func (s Survey) Lift() Lifted {
	frame, want := s.plan()
	lifted := liftIn(s.photo, frame, want, s.hints)
	lifted.Skew, lifted.Smudges = s.skew, max(lifted.Smudges, s.Smudges)
	return lifted
}

// Head lifts only the top of the page, as it is after some clockwise quarter turns, to a depth in glyph
// sizes. It also returns the part of its view that is well clear of the cut. It reports false unless
// that is a small part of the page.
func (s Survey) Head(quarters int, depth float64) (head Lifted, uncut image.Rectangle, ok bool) {
	const greatestShare = 0.4
	frame, want := s.plan()
	whole := image.Rectangle{Max: frame.Size}
	deep := int(depth * want.size)
	part := atTop(whole, quarters, deep)
	if float64(part.Dx()*part.Dy()) > greatestShare*float64(whole.Dx()*whole.Dy()) {
		return Lifted{}, image.Rectangle{}, false
	}
	head = liftIn(s.photo, frame.Cropped(part), want, s.hints)
	return head, atTop(image.Rectangle{Max: head.View.Size}, quarters, deep-int(want.size/2)), true
}

// atTop returns the part of a rectangle that is at the top after some clockwise quarter turns.
func atTop(r image.Rectangle, quarters, depth int) image.Rectangle {
	away := [...]image.Point{{0, depth - r.Dy()}, {depth - r.Dx(), 0}, {0, r.Dy() - depth}, {r.Dx() - depth, 0}}
	return r.Intersect(r.Add(away[quarters&3]))
}

// Again lifts the same writing from a view that is levelled by a further angle, and enlarged by a
// factor as far as there are pixels to spare. size is a better measure of its glyphs than Size.
func (l Lifted) Again(skew, factor, size float64) Lifted {
	around := l.Extent(0).Inset(-int(2 * l.Size)).Intersect(image.Rectangle{Max: l.View.Size})
	frame := l.View.Cropped(around).Levelled(skew)
	factor = min(factor, frame.Room(workPixels))
	again := liftIn(l.photo, frame.Scaled(factor), expected{factor * size, factor * l.Stroke, factor * l.Layer.noise}, l.hints)
	again.Skew = l.Skew + skew
	return again
}

// expected is what an earlier look says of a frame: the pixels of a glyph and a stroke, and the grey levels of noise.
type expected struct{ size, stroke, noise float64 }

// liftIn lifts through a level frame.
func liftIn(photo *page.Photo, frame page.Frame, want expected, hints Hints) Lifted {
	const (
		noiseSpread = 3  // any more is uneven light in a tight crop
		finestPen   = 40 // strokes to a glyph: any more are long lines, which need no wide light
	)
	size, stroke := want.size, want.stroke
	radius := int(max(0.45*min(size, finestPen*stroke), 2*stroke)) + 1
	roomy := !hints.Thick && float64(min(frame.Size.X, frame.Size.Y)) > tightCrop*size
	if roomy {
		frame = frame.Cropped(image.Rectangle{Max: frame.Size}.Inset(-radius - 1))
	}
	view := photo.Render(frame)
	layer := Even(view, max(0.6, min(stroke/4, size/36)), radius, roomy)
	layer.noise = min(layer.noise, noiseSpread*want.noise)
	ruled := *layer.Dark
	ruled.Pix = append([]uint8(nil), ruled.Pix...)
	layer.EraseRules(size)

	writing := layer.Writing(int(stroke) + 2)
	if size = writing.GlyphSize(); size < minGlyph*frame.Zoom() || !writing.hasStrokes() {
		writing.Marks = nil
	}
	return Lifted{Writing: writing, View: view, Layer: layer, Ruled: &ruled, Size: size, Pattern: writing.isPattern(view.Size.X), photo: photo, hints: hints}
}

// Crisp returns the darkness, from 0 to 1, at an index of Layer.Dark, as it was before smoothing.
func (l *Lifted) Crisp(i int) float32 {
	paper, gray := max(float32(l.Layer.light.Pix[i])-float32(l.Layer.lift), 4), float32(l.View.Gray.Pix[i])
	if gray >= paper {
		return 0
	}
	ruled := max(int(l.Ruled.Pix[i]), 1)
	return (1 - gray/paper) * (float32(min(int(l.Layer.Dark.Pix[i]), ruled)) / float32(ruled))
}
