package line

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/support/stat"
)

// spaceOutput is the network's output for a space.
var spaceOutput = 1 + orthography.Index(orthography.Space)

// gaps returns, for each frame, the width in the ink's pixels of the widest gap between letters near it.
func (s Strip) gaps() []float64 {
	const (
		bodyReach = 5 // rows each side of the middle, which a headline and the signs stay out of
		nearby    = 6 // columns
	)
	gaps, last := make([]float64, s.Width/FrameWidth), -1
	for x := range s.Width {
		inked := false
		for y := middle - bodyReach; y <= middle+bodyReach; y++ {
			inked = inked || s.Pix[y*s.Width+x] > quant.Max/4
		}
		if !inked {
			continue
		}
		if last >= 0 {
			for frame := max(last-nearby, 0) / FrameWidth; frame <= min(x+nearby, s.Width-1)/FrameWidth; frame++ {
				gaps[frame] = max(gaps[frame], s.columns[x].X-s.columns[last].X)
			}
		}
		last = x
	}
	return gaps
}

// doubtNarrowSpaces makes a space less likely where the gap is narrow for its line. The network sees
// only a few letters each way, and so cannot know how widely this writer sets words apart.
func doubtNarrowSpaces(frames [][]float64, gaps []float64) {
	const (
		leastSpaces = 2
		narrowShare = 0.6  // of the line's usual space
		steepness   = 8    // the power by which a narrower gap's odds fall
		surest      = 0.99 // that the network may be of a narrow space
	)
	var spaces []float64
	for i, gap := range gaps {
		if frames[i][spaceOutput] > plainSpace && (i == 0 || frames[i-1][spaceOutput] <= plainSpace) {
			spaces = append(spaces, gap)
		}
	}
	if len(spaces) < leastSpaces {
		return
	}
	narrow := narrowShare * stat.Quantile(spaces, 0.7)
	for i, gap := range gaps {
		if probabilities := frames[i]; gap < narrow && probabilities[spaceOutput] > 0 && !partsNumberFromWord(frames, i) {
			probabilities[0] += (1 - surest) * probabilities[spaceOutput]
			probabilities[spaceOutput] *= math.Max(math.Pow(gap/narrow, steepness), 1e-3)
			floats.Scale(1/floats.Sum(probabilities), probabilities)
		}
	}
}

// partsNumberFromWord reports whether the symbols on the two sides of a frame are a digit and something
// else. In a bill that space is narrow only beside those between the columns.
func partsNumberFromWord(frames [][]float64, at int) bool {
	isDigit := func(step int) bool {
		for i := at + step; i >= 0 && i < len(frames); i += step {
			if output := floats.MaxIdx(frames[i]); output != 0 && output != spaceOutput {
				return unicode.IsNumber(orthography.Symbols[output-1])
			}
		}
		return false
	}
	return isDigit(-1) != isDigit(1)
}

// withStopsJoined gives a stop that was written apart to the word before it.
func withStopsJoined(words []Word) []Word {
	for i := len(words) - 1; i > 0; i-- {
		if strings.Trim(words[i].Text, "।,.?!;:)") == "" {
			words[i-1].Text, words[i-1].To = words[i-1].Text+words[i].Text, words[i].To
			words = slices.Delete(words, i, i+1)
		}
	}
	return words
}
