package pipeline

import (
	"image"
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/internal/page"
	"vachak/pipeline/internal/segment"
)

// transcribe groups the glyphs into words and names them. toPhoto maps the view that they were cut
// from to the picture, whose corner may not be at the origin.
func (r reader) transcribe(cut layout, toPhoto page.Transform, picture image.Rectangle) Page {
	toPicture := cut.toView().Then(toPhoto).Then(page.Shift(float64(picture.Min.X), float64(picture.Min.Y)))
	words := cut.words()
	readings := r.spell(words)

	var result Page
	var lineTexts []string
	count := 0
	for i := range words {
		var line Line
		var lineBox image.Rectangle
		var texts []string
		for j, glyphs := range words[i] {
			var box image.Rectangle
			for _, glyph := range glyphs {
				box = box.Union(toPicture.Bounds(glyph.Box).Intersect(picture))
			}
			word := Word{norm.NFC.String(readings[i][j].Text), readings[i][j].Confidence, toBox(box)}
			line.Words, texts, lineBox = append(line.Words, word), append(texts, word.Text), lineBox.Union(box)
			result.Confidence += word.Confidence
			count++
		}
		line.Text, line.Box = strings.Join(texts, " "), toBox(lineBox)
		result.Lines, lineTexts = append(result.Lines, line), append(lineTexts, line.Text)
	}
	result.Text = strings.Join(lineTexts, "\n")
	result.Confidence /= float64(count)
	return result
}

func toBox(r image.Rectangle) Box { return Box{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} }

// toView undoes the layout's quarter turns.
func (l layout) toView() page.Transform { return page.Turn(-float64(l.quarters) * math.Pi / 2) }

// words returns the glyphs of each word of each line.
func (l layout) words() [][][]cutGlyph {
	gaps := make([][]float64, len(l.lines))
	for i, line := range l.lines {
		boxes := make([]image.Rectangle, len(line.glyphs))
		for j, glyph := range line.glyphs {
			boxes[j] = glyph.Box
		}
		gaps[i] = segment.Gaps(boxes, line.size)
	}
	wordGaps := segment.WordGaps(gaps)
	words := make([][][]cutGlyph, len(l.lines))
	for i, line := range l.lines {
		start := 0
		for end := 1; end <= len(line.glyphs); end++ {
			if end == len(line.glyphs) || gaps[i][end-1] > wordGaps[i] {
				words[i], start = append(words[i], line.glyphs[start:end]), end
			}
		}
	}
	return words
}
