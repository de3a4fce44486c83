package realwords

import (
	"math"
	"slices"
	"unicode/utf8"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
)

// HeadlineReach is how many rows a headline may stray from Word.Headline, with its own thickness.
const HeadlineReach = 4

// findHeadline returns the row above the middle that most of the word's width is inked near, or 0.
func findHeadline(level raster.Plane) (row int) {
	const firmInk, leastCover = 0.3, 0.55
	inked := level.Above(firmInk)
	most := leastCover * float64(inked.Extent().Dx())
	for y := level.H / 5; y < level.H/2; y++ {
		var cover float64
		for x := range level.W {
			switch {
			case inked.At(x, y):
				cover++
			case inked.At(x, y-1), inked.At(x, y+1):
				cover += 0.8
			}
		}
		if cover > most {
			row, most = y, cover
		}
	}
	return row
}

// findCuts looks for a clear column between the last symbol of each syllable and the first of the next.
func findCuts(level raster.Plane, word Word, frames []int) []Cut {
	const clearInk = 0.7 // summed down a column, without the headline: less than one thin stroke
	columnOf := func(symbol int) int { return min(int((float64(frames[symbol])+0.5)*line.FrameWidth*Zoom), level.W-1) }
	crossed := make([]float32, level.W)
	for y := range level.H {
		if word.Headline == 0 || math.Abs(float64(y-word.Headline)) > HeadlineReach {
			for x, v := range level.Row(y) {
				crossed[x] += v
			}
		}
	}
	extent := level.Above(0.2).Extent()
	cuts, offset := []Cut{{extent.Min.X, 0}}, 0
	for _, syllable := range orthography.Syllables(word.Symbols) {
		if offset += len(syllable.Symbols()); offset >= len(word.Symbols) {
			break
		}
		next := utf8.RuneCountInString(word.Symbols[:offset])
		from := columnOf(next - 1)
		if x, ok := onlyGap(crossed[from:columnOf(next)+1], clearInk); ok && from+x > cuts[len(cuts)-1].Column && from+x < extent.Max.X {
			cuts = append(cuts, Cut{from + x, offset})
		}
	}
	return append(cuts, Cut{extent.Max.X, len(word.Symbols)})
}

// onlyGap returns the middle of the one run of clear columns that has ink on both sides. With several,
// it is not known which parts the syllables.
func onlyGap(crossed []float32, clearInk float32) (middle int, ok bool) {
	isInked := func(ink float32) bool { return ink > clearInk }
	gaps, last := 0, slices.IndexFunc(crossed, isInked)
	for x := last + 1; last >= 0 && x < len(crossed); x++ {
		if isInked(crossed[x]) {
			if x > last+1 {
				middle, gaps = (last+x+1)/2, gaps+1
			}
			last = x
		}
	}
	return middle, gaps == 1
}
