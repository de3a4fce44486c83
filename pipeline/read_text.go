package pipeline

import (
	"context"
	"image"
	"iter"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/internal/layout/page"
	"vachak/pipeline/internal/layout/segment"
)

// lines groups the glyphs into words and names them.
func (l layout) lines(_ context.Context, fromView page.Transform, picture image.Rectangle) iter.Seq[[]Word] {
	toPicture, cut := l.toView().Then(fromView), l.words()
	readings := l.reader.spell(cut)
	lines := make([][]Word, len(cut))
	for i := range cut {
		for j, glyphs := range cut[i] {
			var box image.Rectangle
			for _, glyph := range glyphs {
				box = box.Union(toPicture.Bounds(glyph.Box).Intersect(picture))
			}
			lines[i] = append(lines[i], Word{norm.NFC.String(readings[i][j].Text), readings[i][j].Confidence, toBox(box)})
		}
	}
	return slices.Values(lines)
}

// toView undoes the layout's quarter turns.
func (l layout) toView() page.Transform { return page.Turn(-float64(l.quarters) * math.Pi / 2) }

// words returns the glyphs of each word of each line.
func (l layout) words() [][][]cutGlyph {
	gaps := make([][]float64, len(l.cut))
	for i, line := range l.cut {
		boxes := make([]image.Rectangle, len(line.glyphs))
		for j, glyph := range line.glyphs {
			boxes[j] = glyph.Box
		}
		gaps[i] = segment.Gaps(boxes, line.size)
	}
	wordGaps := segment.WordGaps(gaps)
	words := make([][][]cutGlyph, len(l.cut))
	for i, line := range l.cut {
		start := 0
		for end := 1; end <= len(line.glyphs); end++ {
			if end == len(line.glyphs) || gaps[i][end-1] > wordGaps[i] {
				words[i], start = append(words[i], line.glyphs[start:end]), end
			}
		}
	}
	return words
}
