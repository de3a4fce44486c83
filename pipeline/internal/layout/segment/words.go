package segment

// Writers differ too much for one word gap. If a page's gaps fall into a narrow and a wide group,
// words part between the two. If they are all alike, they are all inside words or all between them.

import (
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// Gaps are in glyph sizes.
const (
	slimGlyph   = 0.45 // a narrower glyph, such as 1, is given this much room
	usualGap    = 0.5  // where words part when nothing else is known
	widestInner = 0.62 // mean of the gaps inside words
	leastOuter  = 0.48 // mean of the gaps between words
	alwaysApart = 1.1  // from which any gap parts words
	gapOffset   = 0.25 // added before ratios are taken, since gaps go down to nothing
	groupRatio  = 1.65 // between the wide group and the narrow
)

// Gaps returns the space after each box but the last, in glyph sizes.
func Gaps(boxes []image.Rectangle, size float64) []float64 {
	padding := func(box image.Rectangle) float64 { return max(0, slimGlyph-float64(box.Dx())/size) / 2 }
	var gaps []float64
	for i := 1; i < len(boxes); i++ {
		gaps = append(gaps, max(0, gapX(boxes[i-1], boxes[i])/size-padding(boxes[i-1])-padding(boxes[i])))
	}
	return gaps
}

// WordGaps returns the gap above which words part on each line, given the gaps of each.
func WordGaps(lines [][]float64) []float64 {
	const ownEvidence = 6 // gaps from which an evenly spaced line is judged by itself
	onPage := wordGap(slices.Concat(lines...))
	limits := make([]float64, len(lines))
	for i, gaps := range lines {
		limits[i] = onPage
		if len(gaps) >= ownEvidence && stat.Quantile(gaps, 0.25) > usualGap && stat.Quantile(gaps, 0.85) < groupRatio*stat.Quantile(gaps, 0.25) {
			limits[i] = min(onPage, wordGap(gaps))
		}
	}
	return limits
}

func wordGap(gaps []float64) float64 {
	const widest = 1.3 // times alwaysApart: wider gaps are clipped, lest one margin decide the groups
	logs := make([]float64, len(gaps))
	for i, gap := range gaps {
		logs[i] = math.Log(min(gap, widest*alwaysApart) + gapOffset)
	}
	slices.Sort(logs)
	toGap := func(log float64) float64 { return math.Exp(log) - gapOffset }
	if narrow, wide, between := twoGroups(logs); wide-narrow > math.Log(groupRatio) && toGap(narrow) < widestInner && toGap(wide) > leastOuter {
		return min(toGap(between), alwaysApart)
	}
	usual := stat.Median(gaps)
	if usual > usualGap {
		return min(usual/2, usualGap)
	}
	return max(usualGap, 2*usual)
}

// twoGroups parts sorted values where the variance between the groups is greatest. It returns
// their means and the place between them, or zeros for fewer than two values.
func twoGroups(values []float64) (low, high, between float64) {
	var total, sum, best float64
	for _, value := range values {
		total += value
	}
	for i := 1; i < len(values); i++ {
		sum += values[i-1]
		below, above := float64(i), float64(len(values)-i)
		l, h := sum/below, (total-sum)/above
		// A clear space between the groups counts too: one may be much the more spread.
		if score := below * above * (h - l) * (h - l) * (1 + values[i] - values[i-1]); score > best {
			best, low, high, between = score, l, h, (values[i-1]+values[i])/2
		}
	}
	return low, high, between
}
