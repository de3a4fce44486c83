package ink

// Level lines are followed from one narrow strip of the page to the next, so a rule may curve with
// the paper, fade, or pass under writing. Upright lines are found in the transposed picture.

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

const (
	faintestRule = 7    // darkness
	maxSlope     = 0.16 // of a rule, after the page has been levelled
	trackMemory  = 10   // ridges from which a track's course and darkness are judged
)

// ridge is a level line crossing one strip.
type ridge struct{ x, y, dark, thickness float64 }

// track is a line followed across the page.
type track struct {
	ridges      []ridge
	dark        float64
	thickness   float64
	left, right int       // columns covered, once it is finished
	rows        []float64 // its middle in each of them
	bare        []int     // those of them that no ink covers
	pale        float64   // the darkness of its paler stretches

	missed int // strips in a row that showed nothing of it
}

// tracker follows the lines of one picture.
type tracker struct {
	dark  oriented
	size  float64 // of a glyph
	ink   float64 // darkness of the darker blobs
	strip int     // pixels
	sums  []int32 // of each row of the strip in hand
}

// findTracks returns the level lines that are at least minLength pixels long.
func findTracks(dark oriented, size, ink, minLength float64) []*track {
	const (
		stripsPerGlyph    = 5     // so that a rule shows between the strokes that cross it
		narrowest, widest = 5, 16 // pixels
	)
	t := tracker{dark: dark, size: size, ink: ink, strip: min(max(int(size/stripsPerGlyph), narrowest), widest), sums: make([]int32, dark.size.Y)}
	var open, found []*track
	finish := func(line *track) {
		if len(line.ridges) >= 3 && line.last().x-line.ridges[0].x+3*float64(t.strip) >= minLength {
			if t.smooth(line); line.length() >= minLength {
				t.findBare(line)
				found = append(found, line)
			}
		}
	}
	var ridges []ridge
	isTaken := make([]bool, dark.size.Y)
	for left := 0; left+t.strip <= dark.size.X; left += t.strip {
		ridges = t.appendRidges(ridges[:0], left)
		taken := isTaken[:len(ridges)]
		clear(taken)
		open = slices.DeleteFunc(open, func(line *track) bool { // the oldest choose first
			ended := !t.extend(line, float64(left)+float64(t.strip-1)/2, ridges, taken)
			if ended {
				finish(line)
			}
			return ended
		})
		for i, r := range ridges {
			if !taken[i] {
				open = append(open, &track{ridges: []ridge{r}, dark: r.dark})
			}
		}
	}
	for _, line := range open {
		finish(line)
	}
	return found
}

// appendRidges appends, from the top down, the thin lines that cross the whole of a strip.
func (t *tracker) appendRidges(ridges []ridge, left int) []ridge {
	const flank = 0.6 // of a ridge's peak, where its thickness is measured
	t.dark.sumStrip(t.sums, left, t.strip)
	for y, sum := range t.sums {
		if int(sum) < faintestRule*t.strip {
			continue
		}
		peak := t.mean(y)
		if peak <= t.mean(y-1) || peak < t.mean(y+1) {
			continue
		}
		top, bottom, maxThickness := y, y, int(max(5, t.size/4))
		for t.mean(top-1) > flank*peak && t.mean(top-1) < peak && y-top <= maxThickness {
			top--
		}
		for t.mean(bottom+1) > flank*peak && t.mean(bottom+1) <= peak && bottom-y <= maxThickness {
			bottom++
		}
		if bottom-top >= maxThickness || max(t.mean(top-1), t.mean(bottom+1)) > flank*peak || !t.unbroken(left, y, peak) {
			continue
		}
		var mass, moment float64
		for row := top; row <= bottom; row++ {
			mass += t.mean(row) - peak/2
			moment += (t.mean(row) - peak/2) * float64(row)
		}
		ridges = append(ridges, ridge{float64(left) + float64(t.strip-1)/2, moment / mass, peak, float64(bottom - top + 1)})
	}
	return ridges
}

func (t *tracker) mean(y int) float64 {
	if y < 0 || y >= len(t.sums) {
		return 0
	}
	return float64(t.sums[y]) / float64(t.strip)
}

func (t *tracker) unbroken(left, y int, peak float64) bool {
	const leastShare = 0.3 // of the peak, in every column
	for x := left; x < left+t.strip; x++ {
		if t.dark.darkestNear(x, y) < leastShare*peak {
			return false
		}
	}
	return true
}

func (t *tracker) darkestNear(x int, y float64) float64 {
	return t.dark.darkestNear(x, int(math.Round(y)))
}

// extend carries a track into the strip centred on x, and reports whether it goes on.
func (t *tracker) extend(line *track, x float64, ridges []ridge, taken []bool) bool {
	const (
		maxHidden = 4    // glyph sizes for which writing may cover a rule
		maxFaded  = 4    // strips for which a faint rule may vanish
		drift     = 0.03 // pixels off course, for each pixel since the line was last seen
		paler     = 0.45 // the least darkness of its next ridge, as a share of its own
		darker    = 1.5  // and the most: beyond that is writing
	)
	y, gap := line.predict(x), x-line.last().x
	tolerance := 1 + drift*gap
	if len(line.ridges) < 3 {
		tolerance = 0.5 + maxSlope*float64(t.strip)
	}
	first, _ := slices.BinarySearchFunc(ridges, y-tolerance, func(r ridge, y float64) int { return int(math.Copysign(1, r.y-y)) })
	for i := first; i < len(ridges) && ridges[i].y <= y+tolerance; i++ {
		if r := ridges[i]; !taken[i] && r.dark > paler*line.dark && r.dark < darker*line.dark+faintestRule {
			taken[i], line.missed = true, 0
			line.ridges = append(line.ridges, r)
			line.dark += (r.dark - line.dark) / float64(min(len(line.ridges), trackMemory))
			return true
		}
	}
	if len(line.ridges) < 2 || gap > maxHidden*t.size {
		return false
	}
	if hidden := t.unbroken(int(x)-(t.strip-1)/2, int(math.Round(y)), darker*line.dark); hidden {
		return true
	}
	// A dark line may not jump a gap, or the headlines of a row of letters would make a rule.
	line.missed++
	return line.dark < faintShare*t.ink && line.missed <= maxFaded
}

func (k *track) last() ridge     { return k.ridges[len(k.ridges)-1] }
func (k *track) length() float64 { return float64(k.right - k.left) }

// findBare finds the columns in which no ink lies along a line, as a headline does along a rule.
func (t *tracker) findBare(line *track) {
	const (
		paleShare = 0.15 // the quantile of a line's darkness that no ink covers
		spread    = 1.4  // times that, which uneven print stays within
		inkShare  = 0.75 // of the ink's darkness
	)
	darks := make([]float64, len(line.rows))
	for i, y := range line.rows {
		darks[i] = t.darkestNear(line.left+i, y)
	}
	line.pale = stat.Quantile(darks, paleShare)
	inked := max(spread*line.pale, min(inkShare*t.ink, 2*line.dark))
	for i, dark := range darks {
		if dark <= inked {
			line.bare = append(line.bare, line.left+i)
		}
	}
}

// bareIn returns the bare columns in a range, or all of them if those are too few to go by.
func (k *track) bareIn(left, right int) []int {
	const fewest = 16 // columns
	from, _ := slices.BinarySearch(k.bare, left)
	if to, _ := slices.BinarySearch(k.bare, right); to-from >= fewest {
		return k.bare[from:to]
	}
	return k.bare
}

// outweighs reports whether a track is so much darker than another that they are not parts of one grid or box.
func (k *track) outweighs(other *track) bool { return k.dark > 2*other.dark }

func (k *track) predict(x float64) float64 {
	return course(k.ridges[max(0, len(k.ridges)-trackMemory):], x)
}

// course returns the row at x of the line through some ridges, ignoring a stray one.
func course(ridges []ridge, x float64) float64 {
	var buffer [2*trackMemory + 1]float64
	median := func(values []float64) float64 {
		slices.Sort(values)
		return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
	}
	slope := 0.0
	if len(ridges) >= 3 {
		slopes, apart := buffer[:0], len(ridges)/2
		for i, r := range ridges[apart:] {
			slopes = append(slopes, (r.y-ridges[i].y)/(r.x-ridges[i].x))
		}
		slope = max(-maxSlope, min(maxSlope, median(slopes)))
	}
	rows := buffer[:0]
	for _, r := range ridges {
		rows = append(rows, r.y+slope*(x-r.x))
	}
	return median(rows)
}

// smooth smooths a finished track, and finds its ends to the pixel.
func (t *tracker) smooth(line *track) {
	const (
		smoothing = 4   // ridges to either side
		endShare  = 0.4 // of the line's darkness, at which it ends
	)
	darks, thicknesses := make([]float64, len(line.ridges)), make([]float64, len(line.ridges))
	for i, r := range line.ridges {
		darks[i], thicknesses[i] = r.dark, r.thickness
	}
	line.dark, line.thickness = stat.Median(darks), stat.Median(thicknesses)

	around := func(i int) []ridge { return line.ridges[max(0, i-smoothing):min(len(line.ridges), i+smoothing+1)] }
	end := func(i, step int) int {
		x := int(line.ridges[i].x)
		for n := 0; n < 3*t.strip && t.darkestNear(x+step, course(around(i), float64(x+step))) > endShare*line.dark; n++ {
			x += step
		}
		return x
	}
	line.left, line.right = end(0, -1), end(len(line.ridges)-1, 1)+1

	x, y := float64(line.left), course(around(0), float64(line.left))
	for i := 0; i <= len(line.ridges); i++ {
		nextX := float64(line.right)
		if i < len(line.ridges) {
			nextX = line.ridges[i].x
		}
		nextY := course(around(min(i, len(line.ridges)-1)), nextX)
		for column := float64(line.left + len(line.rows)); column < nextX; column++ {
			line.rows = append(line.rows, y+(nextY-y)*(column-x)/(nextX-x))
		}
		x, y = nextX, nextY
	}
}

// row returns the track's middle at a column, carrying it straight on past its ends.
func (k *track) row(x int) float64 {
	switch {
	case x < k.left:
		return course(k.ridges[:min(len(k.ridges), 2*trackMemory)], float64(x))
	case x >= k.right:
		return course(k.ridges[max(0, len(k.ridges)-2*trackMemory):], float64(x))
	}
	return k.rows[x-k.left]
}
