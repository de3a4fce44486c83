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
	surveyPixels = 1.6e6             // enough to show a fine pen on a whole page
	workSize     = 44                // pixels of glyph height
	workStroke   = 2.2               // pixels: a fine pen in large writing is not shrunk past this
	maxZoom      = 3                 // times the photo's own scale: more would show nothing new
	slightSkew   = 3 * math.Pi / 180 // too little to change what the survey measures
	smallPicture = 96                // pixels along the shorter side, up to which a crop is enlarged
	largePicture = 700               // pixels along the shorter side, from which the middle may stand for the whole
)

// Survey is a first measure of a photo's writing.
type Survey struct {
	// Writing is that of the whole paper, or of its middle if FullPage.
	Writing
	ViewSize image.Point // the size of the view that it was found in
	FullPage bool        // the middle is so full of writing that the rest was not looked at

	photo   *paper.Photo
	hints   Hints
	frame   geometry.Frame     // the whole paper, level
	toFrame geometry.Transform // from the blobs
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
		if middle := s.measured(image.Rectangle{size.Div(4), size.Sub(size.Div(4))}); middle.isTypicalOfPage() {
			middle.FullPage = true
			return middle
		}
	}
	return s.measured(image.Rectangle{Max: s.frame.Size})
}

// measured measures a part of the frame, and levels the frame.
func (s Survey) measured(part image.Rectangle) Survey {
	const (
		sigma = 0.7 // pixels of smoothing
		reach = 4   // pixels: about a stroke's width, which is not yet known
	)
	short, seen := min(s.frame.Size.X, s.frame.Size.Y), s.frame.Cropped(part)
	// The widest stroke expected grows with the picture, and is a large part of a small one, which may be a single glyph.
	radius := max(short/28, min(short/5, 30), 4)
	darkness := NewDarkness(s.photo.Render(seen), sigma, radius, false)
	if writing := darkness.Writing(reach); writing.showsDirection() != s.hints.OtherSkew {
		s.skew = skew.Angle(writing.Components(), seen.Size.X)
	}
	if math.Abs(s.skew) > slightSkew {
		// Turning the darkness is quicker than rendering it again.
		level := seen.Levelled(s.skew)
		darkness, seen = darkness.warped(level.ToPhoto.Then(seen.ToPhoto.Inverse()), level.Size, s.photo.Spans(level)), level
	}
	darkness.EraseLongLines()
	s.frame = s.frame.Levelled(s.skew)
	s.Writing, s.ViewSize, s.toFrame, s.noise = darkness.Writing(reach), seen.Size, seen.ToPhoto.Then(s.frame.ToPhoto.Inverse()), darkness.noise
	return s
}

// isTypicalOfPage reports whether a part holds several lines, of writing that is large enough for the whole page to be extracted.
func (s Survey) isTypicalOfPage() bool {
	const (
		leastLetters = 40 // blobs as large as letters
		leastSide    = 7  // glyph sizes that they spread over, both ways
	)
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
	const (
		rule     = 60  // stroke widths: a blob so long is a rule, and shows the direction by itself
		leastRow = 2.5 // glyph sizes
	)
	for _, blob := range w.Blobs {
		if blob.Span() > rule*blob.Stroke {
			return true
		}
	}
	size := w.GlyphSize()
	extent := w.Extent(size / 2)
	return float64(max(extent.Dx(), extent.Dy())) > leastRow*size
}

func (w Writing) hasStrokes() bool {
	for _, blob := range w.Blobs {
		if blob.isStroke() {
			return true
		}
	}
	return false
}

// factor returns the scale that the writing is best extracted at.
func (s Survey) factor() float64 {
	return min(max(workSize/s.GlyphSize(), min(workStroke/s.Stroke, 1/s.frame.Zoom())), maxZoom/s.frame.Zoom())
}

// wantsCrop is true of small writing on a large page, whose blank parts would use up the pixels.
func (s Survey) wantsCrop() bool {
	const shortfall = 1.3 // the scale wanted, over that which the whole page can have
	room := s.frame.Room(workPixels)
	return s.factor() > shortfall*room && s.frame.Zoom()*room < 1
}

// plan returns the frame to extract in, and what is expected there.
func (s Survey) plan() (geometry.Frame, expected) {
	const (
		cropMargin   = 6  // glyph sizes, for faint writing that the survey missed
		guessedLines = 12 // glyph sizes across the page, where none could be measured
	)
	frame, want := s.frame, expected{s.GlyphSize(), s.Stroke, s.noise}
	if s.hasStrokes() {
		if s.wantsCrop() {
			frame = frame.Cropped(s.toFrame.Bounds(s.Extent(want.size / 3)).Inset(-int(math.Ceil(cropMargin * want.size))).Intersect(image.Rectangle{Max: frame.Size}))
		}
		factor := min(s.factor(), frame.Room(workPixels))
		frame, want.size, want.stroke = frame.Scaled(factor), max(want.size*factor, minGlyph), want.stroke*factor
	} else { // blank, or too fine for the survey, or nothing but straight strokes
		if !s.hints.Thick {
			frame = frame.Scaled(min(max(1, 1/frame.Zoom()), frame.Room(workPixels)))
		}
		want.size, want.stroke = max(workSize, float64(min(frame.Size.X, frame.Size.Y))/guessedLines), workStroke
	}
	want.noise *= max(1, frame.Zoom()/s.frame.Zoom())
	return frame, want
}
