package read

import (
	"context"
	"image"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/segment"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/support/parallel"
)

const (
	samplePieces  = 30   // recognised to score which way up a page is
	sampleRun     = 6    // of them from one line
	minTurnGlyphs = 3    // fewer may well read better upside down
	turnClarity   = 0.72 // that a turned page must reach
	turnMargin    = 0.1  // by which it must beat the upright one
	turnEvidence  = 1.4  // the same margin, summed over the glyphs
	turnRatio     = 1.8  // times the doubt of the turned page that the upright one must have

	crowdedPage  = 400    // pieces, past which a page that reads no way up is a pattern
	crowdQuality = 0.12   // the quality below which it reads no way up
	maxPieces    = 12_000 // more are noise, and are not worth the time
)

// cutGlyph is a glyph as cut from the page.
type cutGlyph = segment.Glyph[recognise.Evidence]

// cutLine is a line cut into glyphs.
type cutLine struct {
	glyphs []cutGlyph
	size   float64
}

// glyphPage is a page cut into glyphs, after a number of clockwise quarter turns.
type glyphPage struct {
	reader   glyphReader
	cut      []cutLine
	quarters int
}

// segment cuts the writing into lines and glyphs. It is turned only if a sample reads badly as it
// lies and clearly well another way, since ૬ and ૯, or 6 and 9, are good glyphs either way up.
func (r glyphReader) segment(ctx context.Context, layer ink.Layer) glyphPage {
	if len(layer.Blobs) == 0 || len(layer.Blobs) > maxPieces || layer.IsPattern {
		return glyphPage{}
	}
	style := segment.Style{Size: layer.Size, Stroke: layer.Stroke, Signs: r.kinds != language.Digit}
	pieces := segment.Pieces(layer, style)
	try := func(quarters int) (lines []segment.Line, sample glyphPage) {
		lines = segment.Lines(segment.Turned(pieces, quarters), style)
		return lines, glyphPage{r, r.cutLines(ctx, sampleOf(lines), style), quarters}
	}
	lines, best := try(0)
	upright := r.clarity(best)
	most := upright
	canTurn := layer.LooksWritten()
	for quarters := 1; canTurn && quarters < 4 && upright < 1-turnMargin; quarters++ {
		turnedLines, turned := try(quarters)
		if clarity := r.clarity(turned); clarity > most && readsBetterTurned(clarity, upright, turned.count()) {
			lines, best, most = turnedLines, turned, clarity
		}
	}
	switch {
	case len(pieces) > crowdedPage && best.quality() < crowdQuality:
		return glyphPage{}
	case countPieces(lines) <= samplePieces:
		return best
	}
	return glyphPage{r, r.cutLines(ctx, lines, style), best.quarters}
}

// clarity is stricter than quality: a glyph that might be a digit or a letter counts as unclear,
// unless the two are twins. Many a digit is a passable letter upside down.
func (r glyphReader) clarity(p glyphPage) float64 {
	return p.sum(func(g cutGlyph) float64 {
		if language.LookAlike(g.Evidence.Best(language.Digit).Text, g.Evidence.Best(r.kinds&^language.Digit).Text) {
			return g.Chance
		}
		return g.Evidence.Best(r.kinds).Confidence
	}) / float64(max(1, p.count()))
}

func readsBetterTurned(turned, upright float64, glyphs int) bool {
	margin := turned - upright
	return glyphs >= minTurnGlyphs && turned >= turnClarity && margin >= turnMargin &&
		margin*float64(glyphs) >= turnEvidence && 1-upright >= turnRatio*(1-turned)
}

func countPieces(lines []segment.Line) (count int) {
	for _, line := range lines {
		count += len(line.Pieces)
	}
	return count
}

// sampleOf returns short runs from lines spread down the page, or all of a page that is short.
func sampleOf(lines []segment.Line) (sample []segment.Line) {
	total := countPieces(lines)
	if total <= samplePieces {
		return lines
	}
	every, due := total*sampleRun/samplePieces, 0
	for _, line := range lines {
		for run := range slices.Chunk(line.Pieces, sampleRun) {
			if due <= 0 {
				sample = append(sample, segment.Line{Pieces: run, Size: line.Size})
				due += every * len(run) / sampleRun
			}
			due -= len(run)
		}
	}
	return sample
}

func (r glyphReader) cutLines(ctx context.Context, lines []segment.Line, style segment.Style) []cutLine {
	cut := make([]cutLine, len(lines))
	parallel.For(len(lines), func(i int) {
		cut[i] = cutLine{segment.Glyphs(ctx, lines[i], style, r.score), lines[i].Size}
	})
	return slices.DeleteFunc(cut, func(line cutLine) bool { return len(line.glyphs) == 0 })
}

// score asks of each kind apart, so that a glyph is not held to be doubtful for looking like both ૨ and ર.
func (r glyphReader) score(picture *image.Gray) (recognise.Evidence, float64) {
	evidence := r.Recogniser.Recognise(picture)
	chance := evidence.Best(language.Digit).Confidence
	if r.kinds != language.Digit {
		chance = max(chance, evidence.Best(language.Syllable).Confidence)
	}
	return evidence, chance
}

// sum adds up a measure of every glyph.
func (p glyphPage) sum(measure func(cutGlyph) float64) (total float64) {
	for _, line := range p.cut {
		for _, glyph := range line.glyphs {
			total += measure(glyph)
		}
	}
	return total
}

func (p glyphPage) count() int { return int(p.sum(func(cutGlyph) float64 { return 1 })) }

// quality is the mean chance that a glyph is readable, or 0 with no glyphs.
func (p glyphPage) quality() float64 {
	return p.sum(func(g cutGlyph) float64 { return g.Chance }) / float64(max(1, p.count()))
}
