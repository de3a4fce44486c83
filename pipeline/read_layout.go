package pipeline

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
	probePieces   = 30   // read to judge which way up a page is
	probeRun      = 6    // of them from one line
	minTurnGlyphs = 3    // fewer may well read better upside down
	turnClarity   = 0.72 // that a turned page must reach
	turnMargin    = 0.1  // by which it must beat the upright one
	turnEvidence  = 1.4  // the same margin, summed over the glyphs
	turnRatio     = 1.8  // times the doubt of the turned page that the upright one must have

	crowdedPage  = 400  // pieces, past which a page that reads no way up is a pattern
	crowdQuality = 0.12 // what such a page reads at
	maxPieces    = 12_000
)

// cutGlyph is a glyph as cut from the page.
type cutGlyph = segment.Glyph[recognise.Evidence]

// cutLine is a line cut into glyphs.
type cutLine struct {
	glyphs []cutGlyph
	size   float64
}

// layout is a page cut into glyphs, after a number of clockwise quarter turns.
type layout struct {
	reader   glyphReader
	cut      []cutLine
	quarters int
}

// layOut cuts the writing into lines and glyphs. It is turned only if a sample reads badly as it
// lies and clearly well another way, since ૬ and ૯, or 6 and 9, are good glyphs either way up.
func (r glyphReader) layOut(ctx context.Context, lifted ink.Lifted) layout {
	if len(lifted.Marks) == 0 || len(lifted.Marks) > maxPieces || lifted.Pattern {
		return layout{}
	}
	hand := segment.Hand{Size: lifted.Size, Stroke: lifted.Stroke, Signs: r.kinds != language.Digit}
	pieces := segment.Pieces(lifted, hand)
	probe := func(quarters int) (lines []segment.Line, sample layout) {
		lines = segment.Lines(segment.Turned(pieces, quarters), hand)
		return lines, layout{r, r.cutLines(ctx, sampleOf(lines), hand), quarters}
	}
	lines, best := probe(0)
	upright := r.clarity(best)
	most := upright
	canTurn := lifted.LooksWritten()
	for quarters := 1; canTurn && quarters < 4 && upright < 1-turnMargin; quarters++ {
		turnedLines, turned := probe(quarters)
		if clarity := r.clarity(turned); clarity > most && outreads(clarity, upright, turned.count()) {
			lines, best, most = turnedLines, turned, clarity
		}
	}
	switch {
	case len(pieces) > crowdedPage && best.quality() < crowdQuality:
		return layout{}
	case countPieces(lines) <= probePieces:
		return best
	}
	return layout{r, r.cutLines(ctx, lines, hand), best.quarters}
}

// clarity is stricter than quality: a glyph that might be a digit or a letter counts as unclear,
// unless the two are twins. Many a digit is a passable letter upside down.
func (r glyphReader) clarity(l layout) float64 {
	return l.sum(func(g cutGlyph) float64 {
		if language.LookAlike(g.Evidence.Best(language.Digit).Text, g.Evidence.Best(r.kinds&^language.Digit).Text) {
			return g.Chance
		}
		return g.Evidence.Best(r.kinds).Confidence
	}) / float64(max(1, l.count()))
}

func outreads(turned, upright float64, glyphs int) bool {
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
	if total <= probePieces {
		return lines
	}
	every, due := total*probeRun/probePieces, 0
	for _, line := range lines {
		for run := range slices.Chunk(line.Pieces, probeRun) {
			if due <= 0 {
				sample = append(sample, segment.Line{Pieces: run, Size: line.Size})
				due += every * len(run) / probeRun
			}
			due -= len(run)
		}
	}
	return sample
}

func (r glyphReader) cutLines(ctx context.Context, lines []segment.Line, hand segment.Hand) []cutLine {
	cut := make([]cutLine, len(lines))
	parallel.For(len(lines), func(i int) {
		cut[i] = cutLine{segment.Glyphs(ctx, lines[i], hand, r.judge), lines[i].Size}
	})
	return slices.DeleteFunc(cut, func(line cutLine) bool { return len(line.glyphs) == 0 })
}

// judge asks of each kind apart, so that a glyph is not held to be doubtful for looking like both ૨ and ર.
func (r glyphReader) judge(picture *image.Gray) (recognise.Evidence, float64) {
	evidence := r.recogniser.Weigh(picture)
	chance := evidence.Best(language.Digit).Confidence
	if r.kinds != language.Digit {
		chance = max(chance, evidence.Best(language.Syllable).Confidence)
	}
	return evidence, chance
}

// sum adds up a measure of every glyph.
func (l layout) sum(measure func(cutGlyph) float64) (total float64) {
	for _, line := range l.cut {
		for _, glyph := range line.glyphs {
			total += measure(glyph)
		}
	}
	return total
}

func (l layout) count() int { return int(l.sum(func(cutGlyph) float64 { return 1 })) }

// quality is the mean chance that a glyph is readable, or 0 with no glyphs.
func (l layout) quality() float64 {
	return l.sum(func(g cutGlyph) float64 { return g.Chance }) / float64(max(1, l.count()))
}
