package pipeline

import (
	"context"
	"image"
	"math"

	"vachak/pipeline/internal/ink"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/models"
	"vachak/pipeline/internal/page"
	"vachak/pipeline/internal/recognise"
)

// reader holds what stays the same while one picture is read.
type reader struct {
	recogniser *recognise.Recogniser
	kinds      language.Kind // that a glyph may be
}

// attempt is one reading of a photo.
type attempt struct {
	photo  *page.Photo
	lifted ink.Lifted
	layout layout
}

// Read finds the handwriting in a picture and reads it. The picture may be a photo of a page on a
// desk, a scan or a tight crop, any way up. If it gives no text the error is ErrNoPage,
// ErrNoWriting, ErrTooDark or ErrBlurred. Read is safe for concurrent use.
func Read(ctx context.Context, picture image.Image, opts Options) (Page, error) {
	r, err := newReader(opts)
	if err != nil {
		return Page{}, err
	}
	if err := ctx.Err(); err != nil {
		return Page{}, err
	}
	if picture == nil || picture.Bounds().Empty() {
		return Page{}, ErrNoPage
	}
	best := r.bestAttempt(ctx, page.NewPhoto(picture))
	if err := ctx.Err(); err != nil {
		return Page{}, err
	}
	if opts.Stage != nil {
		best.show(opts.Stage)
	}
	if err := best.problem(); err != nil {
		return Page{}, err
	}
	result := r.transcribe(best.layout, best.lifted.View.ToPhoto, picture.Bounds())
	for _, line := range result.Lines {
		if opts.OnLine != nil {
			opts.OnLine(line)
		}
	}
	return result, nil
}

func newReader(opts Options) (reader, error) {
	script, err := language.ScriptFor(opts.Lang)
	if err != nil {
		return reader{}, err
	}
	kinds := language.Digit
	if !opts.Digits && len(script.Letters) > 0 {
		kinds |= language.Syllable
	}
	recogniser, err := models.Glyphs(script)
	return reader{recogniser, kinds}, err
}

// bestAttempt reads the photo. If that gives only a few poor glyphs, it questions each guess
// that was made on the way, and takes a new reading if that one is good.
func (r reader) bestAttempt(ctx context.Context, photo *page.Photo) attempt {
	const (
		fewGlyphs = 12
		mostMarks = 80 // any more in a second try are the grain of a desk
		steepSkew = 8 * math.Pi / 180
	)
	lifted := ink.Lift(photo, ink.Hints{})
	first := attempt{photo, lifted, r.layOut(ctx, lifted)}
	if first.layout.quality() >= Sure || first.layout.count() > fewGlyphs {
		return first
	}
	// Each doubt is another chance for a scribble to pass as a glyph, so a lone one is never turned.
	skew, count := math.Abs(first.lifted.Skew), first.layout.count()
	doubts := []struct {
		applies     bool
		photo       *page.Photo
		hints       ink.Hints
		leastGlyphs int
	}{
		{skew > steepSkew, photo, ink.Hints{OtherSkew: true}, 1},
		{skew == 0 && count > 0, photo, ink.Hints{OtherSkew: true}, 2},
		{count > 0 || !photo.Paper.IsSheet, photo.Whole(), ink.Hints{Thick: true}, 1},
	}
	for _, doubt := range doubts {
		if !doubt.applies || ctx.Err() != nil {
			continue
		}
		next := attempt{photo: doubt.photo, lifted: ink.Lift(doubt.photo, doubt.hints)}
		if len(next.lifted.Marks) > mostMarks {
			continue
		}
		next.layout = r.layOut(ctx, next.lifted)
		if next.layout.count() >= doubt.leastGlyphs && next.improves(first) {
			return next
		}
	}
	return first
}

// improves reports whether an attempt reads well and loses nothing: it has more glyphs than the
// first read surely, or they are so much larger that the first saw only their edges.
func (a attempt) improves(first attempt) bool {
	const edgesRatio = 4
	size := func(a attempt) float64 { return a.lifted.Size / a.lifted.View.Zoom() }
	sawEdges := first.layout.quality() < poorQuality && size(a) > edgesRatio*size(first)
	return a.layout.quality() >= Sure && !a.isBlurred() && (a.layout.count() > first.layout.sure() || sawEdges)
}
