// Package ink extracts the ink layer of a page: its writing, without the lighting, rules or dirt.
//
// A survey of a reduced view measures the skew and the size of the writing (survey.go). The page is then
// rendered level and at a standard scale (extract.go), divided by its lighting (darkness.go), cleared of
// ruled lines (rules.go), and binarized into connected components, here called blobs (binarize.go).
// Those dark, sharp and large enough to have been made by a pen or pencil are kept (blobs.go, pen.go).
//
// Darkness runs from 0 for bare paper to 255 for black. Lengths are in pixels of the view, unless they
// are given in glyph sizes (the height of a letter) or stroke widths.
package ink

import (
	"image"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
)

// Darkness is a view with its lighting divided out.
type Darkness struct {
	Map *image.Gray // the share of the light that each pixel absorbs: 0 for paper, 255 for black

	paper  []geometry.Span
	light  *image.Gray // what bare paper would look like
	ruled  []bool      // where rules were erased; nil if none was
	offset float64     // how far bare paper lies below light, in its grey levels
	noise  float64     // standard deviation of bare paper, in the grey levels of light
}

// NewDarkness divides a view by its lighting, after smoothing it by sigma pixels. Whatever is dark and
// wider than twice radius counts as shadow. The lighting is a morphological closing, which
// follows the edge of a hard shadow where a blur would leave a dark band along it.
//
// With darkBeyond, what lies outside the paper counts as dark, so that a sliver of desk along the
// edge is shadow however thin. It needs radius pixels of view around the paper, and would eat
// the strokes that lie along the edge of a tight crop.
func NewDarkness(view paper.View, sigma float64, radius int, darkBeyond bool) *Darkness {
	const leastLight = 4 // grey levels: any less would magnify only noise
	dark := cv.Blur(view.Gray, sigma)
	light := lighting(dark, view.Paper, sigma, radius, darkBeyond)
	fillOutside(dark, view.Paper, 0)
	offset, noise := barePaper(dark, light, view.Paper)

	var gain [256]float32
	for level := range gain {
		gain[level] = float32(255 / max(float64(level)-offset, leastLight))
	}
	parallel.Bands(len(view.Paper), func(from, to int) {
		for y := from; y < to; y++ {
			span := view.Paper[y]
			divide(dark.Pix[y*dark.Stride:][span.Left:span.Right], light.Pix[y*dark.Stride:][span.Left:span.Right], float32(offset), &gain)
		}
	})
	return &Darkness{Map: dark, paper: view.Paper, light: light, offset: offset, noise: noise}
}

// divide turns a row of grey into darkness.
func divide(row, light []uint8, offset float32, gain *[256]float32) {
	for x, lit := range light[:len(row)] {
		dark := int32((float32(int32(lit)-int32(row[x])) - offset) * gain[lit])
		row[x] = uint8(min(255, dark&^(dark>>31))) // on bare paper, a branch on the sign is a toss of a coin
	}
}

func lighting(picture *image.Gray, paper []geometry.Span, sigma float64, radius int, darkBeyond bool) *image.Gray {
	// Cameras sharpen, which leaves a halo beside ink that is brighter than the paper.
	const (
		haloSigmas = 3  // its width, in the sigmas of smoothing
		haloShare  = 12 // it adds at most one part in this many to the light
	)
	light := cv.Blur(picture, min(haloSigmas*sigma, float64(radius)/4))
	parallel.Bands(len(picture.Pix), func(from, to int) {
		smooth := light.Pix[from:to]
		for i, level := range picture.Pix[from:to] {
			halo := int32(level) - int32(smooth[i])
			smooth[i] = level - uint8(min(halo&^(halo>>31), int32(level/haloShare)))
		}
	})
	fillOutside(light, paper, 0)
	light = cv.Dilate(light, radius)
	if !darkBeyond {
		fillOutside(light, paper, 0xff)
	}
	return cv.Erode(light, radius)
}

// barePaper returns how far bare paper lies below the lighting, which rides on the peaks of the
// noise, and that noise. Both are read from the lighter pixels, which are paper even in a crop
// that is half ink.
func barePaper(picture, light *image.Gray, paper []geometry.Span) (offset, noise float64) {
	const (
		zero       = 128  // the bin for no difference
		minNoise   = 0.35 // grey levels: that of rounding
		pitch      = 3    // pixels between samples
		mostOffset = 1.2  // standard deviations above the 16th percentile, in case ink has reached the median
	)
	var depths stat.Histogram
	for y, span := range paper {
		for i := y*picture.Stride + span.Left; i < y*picture.Stride+span.Right; i += pitch {
			depths[max(0, min(255, zero+int(light.Pix[i])-int(picture.Pix[i])))]++
		}
	}
	// Both pairs of quantiles are a standard deviation apart. The wider pair is the steadier, until ink reaches it.
	low, middle := depths.Quantile(0.16), depths.Quantile(0.5)
	noise = max(minNoise, min(depths.Quantile(0.4)-depths.Quantile(0.1), 2*(low-depths.Quantile(0.023))))
	return max(0, min(middle, low+mostOffset*noise)-zero), noise
}

// noiseAt returns the noise of Map at a pixel, which is greater in shadow.
func (l *Darkness) noiseAt(i int) float64 { return l.noise * 255 / float64(max(l.light.Pix[i], 1)) }

// OnWhite returns a picture of darkness as ink on white paper.
func OnWhite(dark *image.Gray) *image.Gray {
	picture := image.NewGray(dark.Rect)
	for i, level := range dark.Pix {
		picture.Pix[i] = ^level
	}
	return picture
}

// OnPaper reports whether a pixel is in the view, and on the paper.
func (l *Darkness) OnPaper(x, y int) bool {
	return y >= 0 && y < len(l.paper) && x >= l.paper[y].Left && x < l.paper[y].Right
}

func fillOutside(picture *image.Gray, paper []geometry.Span, level uint8) {
	for y, span := range paper {
		row := picture.Pix[y*picture.Stride:][:picture.Stride]
		for _, side := range [][]uint8{row[:span.Left], row[span.Right:]} {
			for x := range side {
				side[x] = level
			}
		}
	}
}
