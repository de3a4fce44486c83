package read

import (
	"context"
	"math"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/ocr/namer"
)

// glyphReader reads numerals and separate letters.
type glyphReader struct {
	namer.Namer
	kinds language.Kind // that a glyph may be
}

func glyphCandidate(ctx context.Context, page inkedPhoto, script *language.Script, opts Options) (candidate, error) {
	kinds := language.Digit
	if !opts.Digits && len(script.Letters) > 0 {
		kinds |= language.Syllable
	}
	names, err := namer.New(script, language.Digit|language.Syllable, opts.Model, opts.Profile)
	if err != nil {
		return candidate{}, err
	}
	return glyphReader{names, kinds}.bestCandidate(ctx, page), nil
}

// bestCandidate cuts the ink into glyphs. If that gives only a few poor ones, the ink may have been
// extracted on a wrong assumption, so it tries the other skew and a thicker pen, and takes what reads well.
func (r glyphReader) bestCandidate(ctx context.Context, page inkedPhoto) candidate {
	const (
		fewGlyphs = 12                // with more, the skew and the pen were well measured
		mostBlobs = 80                // any more in a retry are the grain of a desk
		steepSkew = 8 * math.Pi / 180 // may be only the slant of a few strokes
	)
	photo, first := page.photo, candidate{page, r.segment(ctx, page.layer)}
	if first.text.quality() >= Sure || first.text.count() > fewGlyphs || page.layer.IsPattern {
		return first
	}
	// Each retry is another chance for a scribble to pass as a glyph, so a lone one is never turned.
	skew, count := math.Abs(first.layer.Skew), first.text.count()
	retries := []struct {
		applies     bool
		photo       *paper.Photo
		hints       ink.Hints
		leastGlyphs int
	}{
		{skew > steepSkew, photo, ink.Hints{OtherSkew: true}, 1},
		{skew == 0 && count > 0, photo, ink.Hints{OtherSkew: true}, 2},
		{count > 0 || !photo.Paper.IsSheet, photo.Whole(), ink.Hints{Thick: true}, 1},
	}
	for _, retry := range retries {
		if !retry.applies || ctx.Err() != nil {
			continue
		}
		next := candidate{inkedPhoto: inkedPhoto{retry.photo, ink.Extract(retry.photo, retry.hints)}}
		if len(next.layer.Blobs) > mostBlobs {
			continue
		}
		next.text = r.segment(ctx, next.layer)
		if next.text.count() >= retry.leastGlyphs && next.improves(first) {
			return next
		}
	}
	return first
}

// improves reports whether a candidate reads well and loses nothing: it has more glyphs than the
// first read surely, or they are so much larger that the first saw only their edges.
func (c candidate) improves(first candidate) bool {
	const edgesRatio = 4 // of glyph sizes
	size := func(c candidate) float64 { return c.layer.Size / c.layer.View.Zoom() }
	sawEdges := first.text.quality() < poorQuality && size(c) > edgesRatio*size(first)
	sure := int(math.Round(first.text.quality() * float64(first.text.count())))
	return c.text.quality() >= Sure && !c.isBlurred() && (c.text.count() > sure || sawEdges)
}
