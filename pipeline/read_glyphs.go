package pipeline

import (
	"context"
	"math"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/page"
)

// glyphReader reads numerals and separate letters.
type glyphReader struct {
	namer
	kinds language.Kind // that a glyph may be
}

func glyphAttempt(ctx context.Context, photo *page.Photo, lifted ink.Lifted, script *language.Script, opts Options) (attempt, error) {
	kinds := language.Digit
	if !opts.Digits && len(script.Letters) > 0 {
		kinds |= language.Syllable
	}
	names, err := newNamer(script, language.Digit|language.Syllable, opts.Model, opts.Profile)
	if err != nil {
		return attempt{}, err
	}
	return glyphReader{names, kinds}.bestAttempt(ctx, photo, lifted), nil
}

// bestAttempt reads the photo. If that gives only a few poor glyphs, it questions each guess
// that was made on the way, and takes a new reading if that one is good.
func (r glyphReader) bestAttempt(ctx context.Context, photo *page.Photo, lifted ink.Lifted) attempt {
	const (
		fewGlyphs = 12
		mostMarks = 80 // any more in a second try are the grain of a desk
		steepSkew = 8 * math.Pi / 180
	)
	first := attempt{photo, lifted, r.layOut(ctx, lifted)}
	if first.writing.quality() >= Sure || first.writing.count() > fewGlyphs || lifted.Pattern {
		return first
	}
	// Each doubt is another chance for a scribble to pass as a glyph, so a lone one is never turned.
	skew, count := math.Abs(first.lifted.Skew), first.writing.count()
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
		next.writing = r.layOut(ctx, next.lifted)
		if next.writing.count() >= doubt.leastGlyphs && next.improves(first) {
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
	sawEdges := first.writing.quality() < poorQuality && size(a) > edgesRatio*size(first)
	sure := int(math.Round(first.writing.quality() * float64(first.writing.count())))
	return a.writing.quality() >= Sure && !a.isBlurred() && (a.writing.count() > sure || sawEdges)
}
