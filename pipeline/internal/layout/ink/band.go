package ink

// A rule is erased by subtracting its own cross-section, which leaves whatever is darker. Where a
// stroke touches a rule as dark as itself the two cannot be told apart, so that column is kept.

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

const (
	sectionLength = 4    // glyph sizes over which a cross-section is measured
	sectionShare  = 0.35 // the quantile taken, low enough to pass under the writing
	leastSwell    = 1.3  // times its cross-section that a bare line is always allowed to darken
	mostSwell     = 2    // and at the most: beyond that it is ink
	maxHiddenArc  = 0.55 // glyph sizes for which a curve may run inside a rule
)

// band is the pixels along a track.
type band struct {
	*track
	picture  oriented
	size     float64
	reach    int       // rows to either side that the line darkens
	sections []section // one for each stretch
	swell    float64   // how much darker than its cross-section the line gets
}

// section is the darkness across a bare line, from reach+1 rows above its middle to as many below.
type section []float64

func newBand(picture oriented, line *track, size float64) *band {
	const (
		mostSamples   = 40   // columns for each quantile
		shoulder      = 10   // a line reaches as far as one part in so many of its darkness shows
		swellQuantile = 0.85 // of the line's darkness along its bare columns
		swellMargin   = 1.15 // times that, to take in the rest
	)
	b := &band{track: line, picture: picture, size: size, reach: int(line.thickness) + 2}
	// It is measured where it is bare, since a headline may cover all the rest.
	var samples []float64
	quantile := func(from, to, offset int) float64 {
		samples = samples[:0]
		bare := line.bareIn(line.left+from, line.left+to)
		for i := 0; i < len(bare); i += 1 + len(bare)/mostSamples {
			samples = append(samples, b.sample(bare[i], float64(offset)))
		}
		slices.Sort(samples)
		return samples[int(sectionShare*float64(len(samples)))]
	}
	// A thick line's shoulder, or a fine line printed beside it, goes with it.
	for limit := 2 * b.reach; b.reach < limit; b.reach++ {
		if max(quantile(0, len(line.rows), -b.reach), quantile(0, len(line.rows), b.reach)) < max(faintestRule, line.dark/shoulder) {
			break
		}
	}
	b.sections = make([]section, max(1, int(line.length()/(sectionLength*size))))
	for i := range b.sections {
		from, to := i*len(line.rows)/len(b.sections), (i+1)*len(line.rows)/len(b.sections)
		for offset := -b.reach - 1; offset <= b.reach+1; offset++ {
			b.sections[i] = append(b.sections[i], quantile(from, to, offset))
		}
	}
	// A fine line beats against the camera's pixels, and ink or print is uneven.
	samples = samples[:0]
	for i := 0; i < len(line.bare); i += 2 {
		samples = append(samples, b.sample(line.bare[i], 0)/max(b.sectionAt(line.bare[i]).at(0), faintestRule))
	}
	b.swell = max(leastSwell, min(mostSwell, swellMargin*stat.Quantile(samples, swellQuantile)))
	return b
}

// sample reads the picture some rows below the middle of the line.
func (b *band) sample(x int, offset float64) float64 {
	y := b.rows[min(max(x-b.left, 0), len(b.rows)-1)] + offset
	above := math.Floor(y)
	return float64(b.picture.at(x, int(above)))*(above+1-y) + float64(b.picture.at(x, int(above)+1))*(y-above)
}

func (b *band) sectionAt(x int) section {
	return b.sections[min(max(x-b.left, 0)*len(b.sections)/len(b.rows), len(b.sections)-1)]
}

// at returns the darkness some rows below the middle.
func (s section) at(offset float64) float64 {
	switch row := offset + float64(len(s)/2); {
	case row <= 0:
		return s[0]
	case int(row) >= len(s)-1:
		return s[len(s)-1]
	default:
		i := int(row)
		return s[i] + (s[i+1]-s[i])*(row-float64(i))
	}
}

// exceeds reports whether a pixel is darker than the bare line could make it, allowing for its wobble.
func (b *band) exceeds(dark float64, bare section, offset float64) bool {
	const wobble = 0.8 // pixels
	line := (dark - faintestEdge) / b.swell
	return line > 0 && line > bare.at(offset) && line > bare.at(offset-wobble) && line > bare.at(offset+wobble)
}

// beside returns the darkness that is not the line's, on one side of it (-1 above, 1 below) and
// some rows beyond its edge. It is 0 unless there is a stroke there.
func (b *band) beside(x int, side, beyond float64) float64 {
	const leastExcess = 0.25 // of the line's darkness, by which a stroke must stand out from it
	offset := side * (b.thickness/2 + 1 + beyond)
	dark := b.sample(x, offset)
	if dark <= faintestInk/2 {
		return 0
	}
	if bare := b.sectionAt(x); dark-bare.at(offset) > max(faintestInk/2, leastExcess*b.dark) && b.exceeds(dark, bare, offset) {
		return dark
	}
	return 0
}

// bareRuns returns the lengths of the first, the longest and the last stretch that no stroke
// touches. The crossed columns are touched by other lines, and count as bare.
func (b *band) bareRuns(crossed []bool) (first, longest, last float64) {
	first = b.length()
	for x := b.left; x < b.right; x++ {
		if last++; !crossed[x-b.left] && max(b.beside(x, -1, 1), b.beside(x, 1, 1)) > 0 {
			first, last = min(first, last-1), 0
		}
		longest = max(longest, last)
	}
	return first, longest, last
}

// erase removes the line, and flags each pixel that it covered.
func (b *band) erase(covered []bool) {
	kept := b.strokeColumns()
	for x := max(0, b.left-2); x < min(b.right+2, b.picture.size.X); x++ {
		column := min(max(x-b.left, 0), len(b.rows)-1)
		middle, bare := b.rows[column], b.sectionAt(x)
		for y := max(0, int(middle)-b.reach); y <= min(int(middle)+b.reach+1, b.picture.size.Y-1); y++ {
			i := b.picture.index(x, y)
			dark, offset := b.picture.pix[i], float64(y)-middle
			rest := min(dark, uint8(kept[column]))
			if rest < dark && b.exceeds(float64(dark), bare, offset) {
				rule := bare.at(offset)
				rest = max(rest, uint8(255*(float64(dark)-rule)/(255-rule)))
			}
			b.picture.pix[i], covered[i] = rest, true
		}
	}
}

// strokeColumns returns, for each column, the darkness of the stroke that passes through it, or 0.
func (b *band) strokeColumns() []float64 {
	const (
		toMiddle     = 1.5 // pixels from a stroke's edge to its darker middle
		clearOf      = 3   // pixels from the line, where only a stroke shows
		nearlyAsDark = 0.7 // of the line's darkness: such a stroke is kept at all of it, lest it be cut
	)
	kept := make([]float64, len(b.rows))
	for i := range kept {
		kept[i] = max(b.beside(b.left+i, -1, 0), b.beside(b.left+i, 1, 0))
		if kept[i] > 0 { // its edge touches: its middle is darker
			kept[i] = max(kept[i], b.beside(b.left+i, -1, toMiddle), b.beside(b.left+i, 1, toMiddle))
		}
	}
	// A touch that leads to no stroke is only a thick place in the line.
	leaves := func(i int) bool { return max(b.beside(b.left+i, -1, clearOf), b.beside(b.left+i, 1, clearOf)) > 0 }
	for i, dark := range kept {
		leadsAway := false
		for j := i - int(b.size/4); dark > 0 && !leadsAway && j <= i+int(b.size/4); j++ {
			leadsAway = leaves(j)
		}
		if !leadsAway {
			kept[i] = 0
		}
	}
	previous := -1
	for i, dark := range kept {
		if dark == 0 {
			continue
		}
		if previous >= 0 && i-previous > 1 && b.hidesStroke(b.left+previous, b.left+i) {
			for j := previous + 1; j < i; j++ {
				kept[j] = b.dark
			}
		}
		previous = i
	}
	for i, dark := range kept {
		if dark > 0 && dark < b.dark && slices.Max(kept[max(0, i-4):min(len(kept), i+5)]) > nearlyAsDark*b.dark {
			kept[i] = b.dark
		}
	}
	return kept
}

// hidesStroke reports whether a stroke runs inside the line between two columns that are touched:
// one that crosses at a slant, or a bowl that rests on the line and so widens away from it.
func (b *band) hidesStroke(from, to int) bool {
	gap := float64(to - from)
	if gap > maxHiddenArc*b.size {
		return false
	}
	for _, side := range []float64{-1, 1} {
		if b.beside(from, side, 0) == 0 {
			continue
		}
		if b.beside(to, -side, 0) > 0 && b.beside(to, side, 0) == 0 && b.beside(from, -side, 0) == 0 && gap <= 3*(b.thickness+2) {
			return true
		}
		const rise = 3 // pixels
		widens := b.beside(to, side, 0) > 0
		for x := from - 1; x <= to+1 && widens; x++ {
			widens = b.beside(x, side, rise) == 0
		}
		if widens {
			return true
		}
	}
	return false
}
