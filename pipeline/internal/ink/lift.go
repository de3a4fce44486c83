package ink

// Nothing is known of the writing at first, so the page is looked at twice. A survey of a reduced
// view finds the skew, the glyph size and the stroke width. The page is then rendered again, level
// and at the scale that gives glyphs a standard size, and every later threshold follows from those.

import (
	"image"
	"math"

	"vachak/pipeline/internal/cv"
	"vachak/pipeline/internal/page"
)

const (
	surveyPixels = 1.6e6
	workPixels   = 5e6
	workSize     = 44  // pixels of glyph height
	workStroke   = 2.2 // pixels: a fine pen in large writing is not shrunk past this
	tightCrop    = 3   // glyph sizes across its shorter side, at most
	maxZoom      = 3
	minGlyph     = 6                 // pixels of the photo
	slightSkew   = 3 * math.Pi / 180 // too little to change what the survey measures
	smallPicture = 96                // pixels along the shorter side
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

// survey is a first measure of the writing, in the pixels of a level frame.
type survey struct {
	Writing
	frame   page.Frame
	toFrame page.Transform // from the marks
	skew    float64
	noise   float64
}

// Lift finds the writing on a photo's paper.
func Lift(photo *page.Photo, hints Hints) Lifted {
	first := takeSurvey(photo, hints)
	frame, size, stroke := first.plan(hints)
	lifted := liftIn(photo, frame, expected{size, stroke, first.noise * max(1, frame.Zoom()/first.frame.Zoom())}, hints)
	lifted.Skew, lifted.Smudges = first.skew, max(lifted.Smudges, first.Smudges)
	return lifted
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
	const noiseSpread = 3 // any more is uneven light in a tight crop
	size, stroke := want.size, want.stroke
	const finestPen = 40 // strokes to a glyph: any more are long lines, which need no wide light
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

func takeSurvey(photo *page.Photo, hints Hints) survey {
	flat := photo.Paper.Flat
	toSmall := smallPicture / float64(min(flat.Size.X, flat.Size.Y))
	factor := max(1, min(maxZoom, toSmall))
	if hints.Thick {
		factor = min(factor, 2*toSmall)
	}
	frame := flat.Scaled(min(factor, flat.Room(surveyPixels)))
	short := min(frame.Size.X, frame.Size.Y)
	radius := max(short/28, min(short/5, 30), 4)
	const sigma, reach = 0.7, 4
	layer := Even(photo.Render(frame), sigma, radius, false)

	skew := 0.0
	if writing := layer.Writing(reach); writing.showsDirection() != hints.OtherSkew {
		skew = page.Skew(writing.Components(), frame.Size.X)
	}
	level := frame.Levelled(skew)
	toLevel := frame.ToPhoto.Then(level.ToPhoto.Inverse())
	if math.Abs(skew) > slightSkew {
		// What is already lifted is turned, which is quicker than lifting it again.
		layer, toLevel = layer.warped(toLevel.Inverse(), level.Size, photo.Spans(level)), page.Shift(0, 0)
	}
	layer.EraseLongLines()
	return survey{layer.Writing(reach), level, toLevel, skew, layer.noise}
}

func (l *Layer) warped(toLayer page.Transform, size image.Point, paper []page.Span) *Layer {
	byIndex := page.Shift(0.5, 0.5).Then(toLayer).Then(page.Shift(-0.5, -0.5))
	dark := cv.Resample(l.Dark, byIndex, size)
	fillOutside(dark, paper, 0)
	return &Layer{Dark: dark, paper: paper, light: cv.Resample(l.light, byIndex, size), noise: l.noise}
}

// showsDirection is false for a lone glyph, whose strokes may slant as they please.
func (w Writing) showsDirection() bool {
	const rule = 60 // times its width
	for _, mark := range w.Marks {
		if mark.Span() > rule*mark.Stroke {
			return true
		}
	}
	size := w.GlyphSize()
	extent := w.Extent(size / 2)
	return float64(max(extent.Dx(), extent.Dy())) > 2.5*size
}

func (w Writing) hasStrokes() bool {
	for _, mark := range w.Marks {
		if mark.isStroke() {
			return true
		}
	}
	return false
}

// plan returns the frame to read in, and the glyph size and stroke width expected there.
func (s survey) plan(hints Hints) (frame page.Frame, size, stroke float64) {
	frame, size, stroke = s.frame, s.GlyphSize(), s.Stroke
	if !s.hasStrokes() { // blank, or too fine for the survey, or nothing but straight strokes
		if !hints.Thick {
			frame = frame.Scaled(min(max(1, 1/frame.Zoom()), frame.Room(workPixels)))
		}
		return frame, max(workSize, float64(min(frame.Size.X, frame.Size.Y))/12), workStroke
	}
	factor := min(max(workSize/size, min(workStroke/stroke, 1/frame.Zoom())), maxZoom/frame.Zoom())
	if factor > 1.3*frame.Room(workPixels) && frame.Zoom()*frame.Room(workPixels) < 1 {
		// Small writing on a large page: the blank parts would use up the pixels.
		frame = frame.Cropped(s.toFrame.Bounds(s.Extent(size / 3)).Inset(-int(math.Ceil(6 * size))).Intersect(image.Rectangle{Max: frame.Size}))
	}
	factor = min(factor, frame.Room(workPixels))
	return frame.Scaled(factor), max(size*factor, minGlyph), stroke * factor
}
