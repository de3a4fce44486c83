package stat

// Histogram counts grey levels.
type Histogram [256]int

// Quantile returns the level that a share of the counts lie below, taking each bin to be evenly
// filled from half a level under its own to half a level over. It is zero if nothing was counted.
func (h *Histogram) Quantile(share float64) float64 {
	total, below := 0, 0
	for _, count := range h {
		total += count
	}
	wanted := share * float64(total)
	for level, count := range h {
		if count > 0 && wanted <= float64(below+count) {
			return float64(level) - 0.5 + (wanted-float64(below))/float64(count)
		}
		below += count
	}
	return 0
}

// Nth returns the level of the nth darkest pixel, counting from 0, or 255 if there are not so many.
func (h *Histogram) Nth(n int) int {
	for level, count := range h {
		if n -= count; n < 0 {
			return level
		}
	}
	return len(h) - 1
}

// Otsu parts the levels in two where the variance between the parts is greatest (Otsu's method). It returns
// the last level of the lower part, and the mean of each. All are zero if fewer than two levels were counted.
func (h *Histogram) Otsu() (threshold int, lowMean, highMean float64) {
	var count, sum float64
	for level, n := range h {
		count, sum = count+float64(n), sum+float64(level*n)
	}
	var below, belowSum, widest float64
	for level, n := range h {
		below, belowSum = below+float64(n), belowSum+float64(level*n)
		if below == 0 || below == count {
			continue
		}
		low, high := belowSum/below, (sum-belowSum)/(count-below)
		if variance := below * (count - below) * (high - low) * (high - low); variance > widest {
			widest, threshold, lowMean, highMean = variance, level, low, high
		}
	}
	return threshold, lowMean, highMean
}
