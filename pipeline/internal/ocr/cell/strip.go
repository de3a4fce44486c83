// Package cell reads what is written in one cell of a form: a mark, several, a dash, or a row of digits.
//
// Examiners join their halves, circle their marks and run over the rules, so a cell is not cut into
// glyphs. A network looks at it whole, rules and all, and finds where the symbols are; an SVM and a
// KNN on its features join it in naming them.
package cell

import (
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ml/quant"
)

// A Strip shows the cell at a fixed height with a little of its surroundings, which tell a
// neighbour's tail from a dash. Lengths are in the strip's pixels.
const (
	Height     = 48
	CellHeight = 40
	SideMargin = 8
	Channels   = 2 // darkness, and colourfulness, which tells a pen from print

	topMargin = (Height - CellHeight) / 2
	widthStep = 4               // the width of one frame of the network
	widest    = 24 * CellHeight // a longer cell is squeezed to this
	// faintestInk is the darkness below which contrast is not raised, lest paper grain pass for writing.
	faintestInk  = 0.16
	darkestPaper = 0.02 // share of full brightness; it keeps black from being a divisor
	inkOverNoise = 9    // standard deviations; it raises that floor in a dark, grainy photo
)

// Strip is a cell as the network takes it.
type Strip []int8

// Width returns the strip's width, margins included.
func (s Strip) Width() int { return len(s) / Height / Channels }

// NewStrip prepares the cell inner of a picture.
func NewStrip(picture image.Image, inner image.Rectangle) Strip {
	view := NewView(picture, inner)
	return view.stripOf(view.Inner)
}

// widthFor takes a cell that is nearly square as square, since the network knows those best.
func widthFor(size image.Point) int {
	const nearlySquare = 1.35 // width over height
	aspect := float64(size.X) / float64(max(size.Y, 1))
	if aspect < nearlySquare {
		return CellHeight
	}
	return min(int(math.Round(aspect*CellHeight/widthStep))*widthStep, widest)
}

// Strip evens the light and the contrast, and scales inner to cellWidth by CellHeight. Surroundings
// that the picture lacks are left as paper.
func (s Shades) Strip(inner image.Rectangle, cellWidth int) Strip {
	width := cellWidth + 2*SideMargin
	strip := make(Strip, Height*width*Channels)
	if inner.Empty() || s.Brightness.Bounds().Empty() {
		return strip
	}
	scaleX, scaleY := float64(cellWidth)/float64(inner.Dx()), CellHeight/float64(inner.Dy())
	scaled := func(v int, scale float64) int { return int(math.Round(float64(v) * scale)) }
	w, h := max(scaled(s.Brightness.W, scaleX), 1), max(scaled(s.Brightness.H, scaleY), 1)
	ink, colour := s.Brightness.Resize(w, h), s.Tint.Resize(w, h)
	for i, paper := range paperOf(ink).Pix {
		if paper < darkestPaper {
			paper = darkestPaper
		}
		ink.Pix[i], colour.Pix[i] = 1-ink.Pix[i]/paper, colour.Pix[i]/paper
	}
	cell := image.Rect(0, 0, cellWidth, CellHeight).Add(image.Pt(scaled(inner.Min.X, scaleX), scaled(inner.Min.Y, scaleY)))
	grain, noise := medianAndNoise(ink)
	tint, _ := medianAndNoise(colour)
	gain := quant.Max / max(darkestStroke(ink.Crop(cell.Inset(CellHeight/7)))-grain, faintestInk, inkOverNoise*noise)
	corner := cell.Min.Sub(image.Pt(SideMargin, topMargin))
	shown := image.Rect(0, 0, width, Height).Add(corner).Intersect(ink.Bounds())
	for y := shown.Min.Y; y < shown.Max.Y; y++ {
		for x := shown.Min.X; x < shown.Max.X; x++ {
			at := ((y-corner.Y)*width + x - corner.X) * Channels
			strip[at], strip[at+1] = level((ink.Pix[y*w+x]-grain)*gain), level((colour.Pix[y*w+x]-tint)*gain)
		}
	}
	return strip
}

// paperOf closes over the strokes, which leaves the edge of a shadow where it is.
func paperOf(brightness raster.Plane) raster.Plane {
	const reach, ceiling = 3, 256 // half-size pixels; a brightness that nothing reaches
	small := brightness.Resize((brightness.W+1)/2, (brightness.H+1)/2)
	for range 2 {
		small = small.LocalMax(reach)
		for i, v := range small.Pix {
			small.Pix[i] = ceiling - v
		}
	}
	return small.Resize(brightness.W, brightness.H)
}

// medianAndNoise returns the median of a sample of the plane, and its deviation on the lower side, where no ink is.
func medianAndNoise(plane raster.Plane) (median, deviation float32) {
	const pitch = 17 // pixels between samples; a prime, so that they fall in no one column
	sample := make([]float32, 0, len(plane.Pix)/pitch+1)
	for i := 0; i < len(plane.Pix); i += pitch {
		sample = append(sample, plane.Pix[i])
	}
	slices.Sort(sample)
	return sample[len(sample)/2], sample[len(sample)/2] - sample[len(sample)/6]
}

// darkestStroke passes over the few darkest pixels, which may be a speck.
func darkestStroke(ink raster.Plane) float32 {
	var darkest [8]float32 // rising
	for _, v := range ink.Pix {
		if v > darkest[0] {
			darkest[0] = v
			slices.Sort(darkest[:])
		}
	}
	return darkest[0]
}

func level(v float32) int8 { return int8(min(max(int32(v+0.5), 0), quant.Max)) }
