package ink

// Nothing is known of the writing at first, so the page is looked at twice. A survey of a reduced
// view finds the skew, the glyph size and the stroke width. If the middle of the page is full of
// writing, that is enough to go by.

import (
	"image"
	"math"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/layout/skew"
)

const (
	surveyPixels = 1.6e6
	workSize     = 44  // pixels of glyph height
	workStroke   = 2.2 // pixels: a fine pen in large writing is not shrunk past this
	maxZoom      = 3
	slightSkew   = 3 * math.Pi / 180 // too little to change what the survey measures
	smallPicture = 96                // pixels along the shorter side
	largePicture = 700
)

// Survey is a first measure of a photo's writing.
type Survey struct {
	// Writing is that of the whole paper, or of its middle if Full.
	Writing
	ViewSize image.Point // the size of the view that it was found in
	FullPage bool

	photo   *paper.Photo
	hints   Hints
	frame   geometry.Frame     // the whole paper, level
	toFrame geometry.Transform // from the marks
	skew    float64
	noise   float64
}

// TakeSurvey measures the writing on a photo's paper.
func TakeSurvey(photo *paper.Photo, hints Hints) Survey {
	flat := photo.Paper.Flat
	toSmall := smallPicture / float64(min(flat.Size.X, flat.Size.Y))
	factor := max(1, min(maxZoom, toSmall))
	if hints.Thick {
		factor = min(factor, 2*toSmall)
	}
	s := Survey{photo: photo, hints: hints, frame: flat.Scaled(min(factor, flat.Room(surveyPixels)))}
	if size := s.frame.Size; hints == (Hints{}) && min(size.X, size.Y) >= largePicture {
		if middle := s.of(image.Rectangle{size.Div(4), size.Sub(size.Div(4))}); middle.speaksForThePage() {
			middle.FullPage = true
			return middle
		}
	}
	return s.of(image.Rectangle{Max: s.frame.Size})
}

// of measures a part of the frame, and levels the frame.
func (s Survey) of(part image.Rectangle) Survey {
	const sigma, reach = 0.7, 4
	short, seen := min(s.frame.Size.X, s.frame.Size.Y), s.frame.Cropped(part)
	darkness := NewDarkness(s.photo.Render(seen), sigma, max(short/28, min(short/5, 30), 4), false)
	if writing := darkness.Writing(reach); writing.showsDirection() != s.hints.OtherSkew {
		s.skew = skew.Angle(writing.Components(), seen.Size.X)
	}
	if math.Abs(s.skew) > slightSkew {
		// What is already lifted is turned, which is quicker than lifting it again.
		level := seen.Levelled(s.skew)
		darkness, seen = darkness.warped(level.ToPhoto.Then(seen.ToPhoto.Inverse()), level.Size, s.photo.Spans(level)), level
	}
	darkness.EraseLongLines()
	s.frame = s.frame.Levelled(s.skew)
	s.Writing, s.ViewSize, s.toFrame, s.noise = darkness.Writing(reach), seen.Size, seen.ToPhoto.Then(s.frame.ToPhoto.Inverse()), darkness.noise
	return s
}

// speaksForThePage reports whether a part holds several lines, of writing that is large enough for the whole page to be lifted.
func (s Survey) speaksForThePage() bool {
	const leastLetters, leastSide = 40, 7 // glyph sizes
	size, letters := s.GlyphSize(), 0
	for _, blob := range s.Blobs {
		if blob.isStroke() && !blob.streak && blob.Span() > size/2 {
			letters++
		}
	}
	extent := s.Extent(size / 2)
	return letters >= leastLetters && float64(min(extent.Dx(), extent.Dy())) > leastSide*size && !s.wantsCrop()
}

func (l *Darkness) warped(toLayer geometry.Transform, size image.Point, paper []geometry.Span) *Darkness {
	byIndex := geometry.Shift(0.5, 0.5).Then(toLayer).Then(geometry.Shift(-0.5, -0.5))
	dark := cv.Warp(l.Map, byIndex, size)
	fillOutside(dark, paper, 0)
	return &Darkness{Map: dark, paper: paper, light: cv.Warp(l.light, byIndex, size), noise: l.noise}
}

// showsDirection is false for a lone glyph, whose strokes may slant as they please.
func (w Writing) showsDirection() bool {
	const rule = 60 // times its width
	for _, blob := range w.Blobs {
		if blob.Span() > rule*blob.Stroke {
			return true
		}
	}
	size := w.GlyphSize()
	extent := w.Extent(size / 2)
	return float64(max(extent.Dx(), extent.Dy())) > 2.5*size
}

func (w Writing) hasStrokes() bool {
	for _, blob := range w.Blobs {
		if blob.isStroke() {
			return true
		}
	}
	return false
}

// factor returns the scale that the writing is best lifted at.
func (s Survey) factor() float64 {
	return min(max(workSize/s.GlyphSize(), min(workStroke/s.Stroke, 1/s.frame.Zoom())), maxZoom/s.frame.Zoom())
}

// wantsCrop is true of small writing on a large page, whose blank parts would use up the pixels.
func (s Survey) wantsCrop() bool {
	room := s.frame.Room(workPixels)
	return s.factor() > 1.3*room && s.frame.Zoom()*room < 1
}

// plan returns the frame to lift in, and what is expected there.
func (s Survey) plan() (geometry.Frame, expected) {
	frame, want := s.frame, expected{s.GlyphSize(), s.Stroke, s.noise}
	if s.hasStrokes() {
		if s.wantsCrop() {
			frame = frame.Cropped(s.toFrame.Bounds(s.Extent(want.size / 3)).Inset(-int(math.Ceil(6 * want.size))).Intersect(image.Rectangle{Max: frame.Size}))
		}
		factor := min(s.factor(), frame.Room(workPixels))
		frame, want.size, want.stroke = frame.Scaled(factor), max(want.size*factor, minGlyph), want.stroke*factor
	} else { // blank, or too fine for the survey, or nothing but straight strokes
		if !s.hints.Thick {
			frame = frame.Scaled(min(max(1, 1/frame.Zoom()), frame.Room(workPixels)))
		}
		want.size, want.stroke = max(workSize, float64(min(frame.Size.X, frame.Size.Y))/12), workStroke
	}
	want.noise *= max(1, frame.Zoom()/s.frame.Zoom())
	return frame, want
}
