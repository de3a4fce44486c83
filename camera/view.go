package camera

import (
	"image"
	"slices"
)

// A view separates a preview into ink and the paper behind it. The paper is what is left when every
// thin dark line is filled in (a morphological closing), and ink is how much darker than the paper a
// pixel is, as a share. A change of exposure or a shadow, even one with a sharp edge, scales ink and
// paper alike, so it changes the paper's brightness and leaves the ink as it was.

const (
	strokeReach = 4 // preview pixels; a dark line up to twice as wide is ink

	// Ink counts as changed only if it is clear in one view and not even faint in the other,
	// so noise around either threshold changes nothing.
	clearInk, faintInk     = 0.18, 0.07 // shares of the paper's brightness
	clearNoise, faintNoise = 3.5, 2.2   // times the view's grain, which rises in dim light
	leastContrast          = 18         // grey levels; less is sensor noise on a dark desk

	cellSide = 16 // preview pixels between samples of the paper's brightness
	darkest  = 24 // grey levels added to both sides of a ratio, to steady it near black
)

type view struct {
	size  image.Point
	paper []uint8
	ink   []image.Point // where the ink is clear
	near  []bool        // whether there is faint ink within a pixel
}

func newView(preview *image.Gray) *view {
	size := preview.Rect.Size()
	v := &view{size: size, near: make([]bool, size.X*size.Y)}
	v.paper = invert(brightest(invert(brightest(preview.Pix, size)), size))
	grain := medianContrast(v.paper, preview.Pix)
	for i, paper := range v.paper {
		contrast := float32(paper - preview.Pix[i])
		if contrast <= max(faintInk*float32(paper), faintNoise*grain) {
			continue
		}
		at := image.Pt(i%size.X, i/size.X)
		if contrast >= max(clearInk*float32(paper), clearNoise*grain, leastContrast) {
			v.ink = append(v.ink, at)
		}
		for y := max(0, at.Y-1); y < min(size.Y, at.Y+2); y++ {
			for x := max(0, at.X-1); x < min(size.X, at.X+2); x++ {
				v.near[y*size.X+x] = true
			}
		}
	}
	return v
}

// medianContrast measures noise, since most of a view has no ink.
func medianContrast(paper, pixels []uint8) float32 {
	var counts [256]int
	for i := range paper {
		counts[paper[i]-pixels[i]]++
	}
	median := 0
	for below := counts[0]; below < len(paper)/2; below += counts[median] {
		median++
	}
	return float32(median)
}

// brightest gives each pixel the greatest value within strokeReach of it.
func brightest(pixels []uint8, size image.Point) []uint8 {
	across := slices.Clone(pixels)
	for start := 0; start < len(pixels); start += size.X {
		spread(across[start:start+size.X], pixels[start:start+size.X], 1)
	}
	down := slices.Clone(across)
	spread(down, across, size.X)
	return down
}

// spread raises each value of out to those of in that lie up to strokeReach steps away.
func spread(out, in []uint8, step int) {
	for offset := step; offset <= strokeReach*step && offset < len(in); offset += step {
		for i, ahead := range in[offset:] {
			out[i] = max(out[i], ahead)
			out[i+offset] = max(out[i+offset], in[i])
		}
	}
}

func invert(pixels []uint8) []uint8 {
	for i := range pixels {
		pixels[i] = ^pixels[i]
	}
	return pixels
}

func (v *view) index(at image.Point) int {
	return min(max(at.Y, 0), v.size.Y-1)*v.size.X + min(max(at.X, 0), v.size.X-1)
}

// missingFrom returns v's ink that other does not have at the given shift, stopping at limit pixels.
func (v *view) missingFrom(other *view, shift image.Point, limit int) []image.Point {
	var missing []image.Point
	for _, at := range v.ink {
		if moved := at.Add(shift); moved.In(image.Rectangle{Max: v.size}) && !other.near[other.index(moved)] {
			if missing = append(missing, at); len(missing) >= limit {
				break
			}
		}
	}
	return missing
}

// lightAt is how many times brighter the paper is in v than in before.
func (v *view) lightAt(at image.Point, before *view) float64 {
	i := v.index(at)
	return (float64(v.paper[i]) + darkest) / (float64(before.paper[i]) + darkest)
}

// lightSince samples lightAt all over the view, in rising order.
func (v *view) lightSince(before *view) []float64 {
	var ratios []float64
	for y := 0; y < v.size.Y; y += cellSide {
		for x := 0; x < v.size.X; x += cellSide {
			ratios = append(ratios, v.lightAt(image.Pt(x+cellSide/2, y+cellSide/2), before))
		}
	}
	slices.Sort(ratios)
	return ratios
}
