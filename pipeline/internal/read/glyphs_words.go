package read

import (
	"context"
	"image"
	"iter"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/segment"
)

// lines groups the glyphs into words and names them.
func (p glyphPage) lines(_ context.Context, fromView geometry.Transform, picture image.Rectangle) iter.Seq[Line] {
	toPicture, cut := p.toView().Then(fromView), p.words()
	predictions := p.reader.spell(cut)
	lines := make([]Line, len(cut))
	for i := range cut {
		for j, glyphs := range cut[i] {
			var box image.Rectangle
			for _, glyph := range glyphs {
				box = box.Union(toPicture.Bounds(glyph.Box).Intersect(picture))
			}
			lines[i] = append(lines[i], Word{norm.NFC.String(predictions[i][j].Text), predictions[i][j].Confidence, box})
		}
	}
	return slices.Values(lines)
}

// toView undoes the page's quarter turns.
func (p glyphPage) toView() geometry.Transform {
	return geometry.Turn(-float64(p.quarters) * math.Pi / 2)
}

// words returns the glyphs of each word of each line.
func (p glyphPage) words() [][][]cutGlyph {
	gaps := make([][]float64, len(p.cut))
	for i, line := range p.cut {
		boxes := make([]image.Rectangle, len(line.glyphs))
		for j, glyph := range line.glyphs {
			boxes[j] = glyph.Box
		}
		gaps[i] = segment.Gaps(boxes, line.size)
	}
	wordGaps := segment.WordGaps(gaps)
	words := make([][][]cutGlyph, len(p.cut))
	for i, line := range p.cut {
		start := 0
		for end := 1; end <= len(line.glyphs); end++ {
			if end == len(line.glyphs) || gaps[i][end-1] > wordGaps[i] {
				words[i], start = append(words[i], line.glyphs[start:end]), end
			}
		}
	}
	return words
}
