package realwords

import (
	"image"
	"math"
	"slices"
	"testing"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
)

// spikes returns frames that each give one symbol, or the blank for an underscore.
func spikes(symbols string) (frames [][]float64) {
	for _, symbol := range symbols {
		frame := make([]float64, line.Outputs)
		frame[1+orthography.Index(symbol)] = 1
		frames = append(frames, frame)
	}
	return frames
}

func TestALabelIsFoundWhereItLiesAndAWrongOneCostsMore(t *testing.T) {
	frames := spikes("_कक_म_म__ल")
	if found, cost := align(frames, "कममल"); !slices.Equal(found, []int{1, 4, 6, 9}) || cost != 0 {
		t.Errorf("found at %v, for %g", found, cost)
	}
	if _, cost := align(frames, "घरबार"); cost/5 < plainlyWrong {
		t.Errorf("a wrong label costs only %g", cost)
	}
	if found, cost := align(spikes("मम"), "मम"); found != nil || !math.IsInf(cost, 1) {
		t.Errorf("with no room for a blank, found at %v", found)
	}
}

func TestAWordIsCutOnlyWhereItsSyllablesStandClear(t *testing.T) {
	word := raster.NewPlane(120, 72)
	// A headline, and three letters of which the last two touch.
	for _, box := range []image.Rectangle{image.Rect(10, 21, 110, 24), image.Rect(12, 24, 36, 50), image.Rect(46, 24, 108, 50)} {
		for y := box.Min.Y; y < box.Max.Y; y++ {
			copy(word.Row(y)[box.Min.X:], slices.Repeat([]float32{1}, box.Dx()))
		}
	}
	headline := findHeadline(word)
	cuts := findCuts(word, Word{Symbols: "कमल", Headline: headline}, []int{3, 9, 15})
	if want := []Cut{{10, 0}, {41, len("क")}, {110, len("कमल")}}; headline != 21 || !slices.Equal(cuts, want) {
		t.Errorf("the headline is at %d, and the cuts are %v", headline, cuts)
	}
}
