// Package glyph brings a picture of one glyph to a standard size and stroke width.
//
// Collections of handwriting differ more in pen and scale than in shape, and a model shown those
// differences learns them. So every stroke is redrawn along its skeleton with one pen. Ink thicker
// than the glyph's own strokes is kept, because a blot is often a loop that has filled. The ink as
// written goes beside it, since in a small or soft picture only its greys show a loop or a gap.
package glyph

import (
	"image"
	"math"

	"vachak/pipeline/internal/imaging/raster"
)

// Side is the width and height of a normalised glyph, in pixels.
const Side = 48

// Full is the value of full ink in an Image. Seven bits leave the int8 kernels room not to saturate.
const Full = 127

// The channels of an Image.
const (
	Redrawn = iota // with the standard pen
	Written        // the ink itself, at standard contrast
	Channels
)

// Image is a normalised glyph in rows, with its channels side by side, from 0 (paper) to Full.
type Image [Side * Side * Channels]int8

const (
	workSide   = 2 * Side // strokes are redrawn at twice the size, then averaged down
	workSpan   = 84       // the glyph's longer side, in work pixels
	penRadius  = 2.7      // work pixels
	faintShare = 0.22     // of the darkest ink: anything lighter is paper
	leastInk   = 0.04     // darkness below which a picture is blank
)

// Normalise takes a glyph alone on white, at any size. It reports false if there is no ink.
func Normalise(picture *image.Gray) (*Image, bool) {
	const (
		extentFloor = 1.5 // times faintShare, so that a soft edge does not widen the glyph
		headroom    = 1.2 // times the ink's darkness that is drawn as Full
	)
	ink := raster.Darkness(picture)
	extent := ink.Above(max(extentFloor*faintShare*peak(ink), leastInk)).Extent()
	if extent.Empty() {
		return nil, false
	}
	w, h := fittedSize(extent.Size())
	fitted := ink.Crop(extent).Resize(w, h)
	left, top := (workSide-w)/2, (workSide-h)/2
	work := fitted.Crop(image.Rect(-left, -top, workSide-left, workSide-top))
	// An enlarged picture has soft edges as wide as one of its own pixels.
	reach := 2 + int(math.Ceil(1.5*float64(max(w, h))/float64(max(extent.Dx(), extent.Dy()))))
	strokes := Strokes(work, min(reach, 8))
	if strokes.Count() == 0 {
		return nil, false
	}
	var out Image
	out.set(Redrawn, redraw(strokes), 1)
	out.set(Written, work, 1/(headroom*peak(work)))
	return &out, true
}

// fittedSize moves the aspect half-way to square: writers differ widely in it, but a thin 1 should
// stay thin.
func fittedSize(size image.Point) (w, h int) {
	long, short := float64(max(size.X, size.Y)), float64(min(size.X, size.Y))
	ratio := min(math.Sqrt(short/long), 2*short/long)
	narrow := max(int(math.Round(workSpan*ratio)), 2)
	if size.X >= size.Y {
		return workSpan, narrow
	}
	return narrow, workSpan
}

// Strokes marks the ink darker than half the darkest within reach pixels. That finds the edge of a
// light stroke and of a heavy one alike.
func Strokes(ink raster.Plane, reach int) raster.Mask {
	const strokeFloor = 1.3 // times faintShare
	floor := strokeFloor * faintShare * peak(ink)
	nearby := ink.LocalMax(reach)
	mask := raster.NewMask(ink.W, ink.H)
	for i, v := range ink.Pix {
		mask.Pix[i] = v > floor && v > 0.5*nearby.Pix[i]
	}
	return mask
}

// peak is the darkness of the ink: the mean of what is darker than half the very darkest.
func peak(ink raster.Plane) float32 {
	var darkest, sum, count float32
	for _, v := range ink.Pix {
		if v > darkest {
			darkest = v
		}
	}
	for _, v := range ink.Pix {
		if v > darkest/2 {
			sum, count = sum+v, count+1
		}
	}
	return sum / max(count, 1)
}

func redraw(strokes raster.Mask) raster.Plane {
	cover, depth := strokes.Skeleton().Distance(), strokes.Inverse().Distance()
	excess := float32(max(strokes.StrokeWidth()/2-penRadius, 0))
	for i, fromSkeleton := range cover.Pix {
		cover.Pix[i] = max(penRadius+0.5-fromSkeleton, depth.Pix[i]-excess-0.5)
	}
	return cover
}

// set fills a channel from a plane of twice the size, clipping each value times gain to 0 and 1.
func (g *Image) set(channel int, work raster.Plane, gain float32) {
	var sums [Side * Side]float32
	for i, v := range work.Pix {
		if v > 0 {
			sums[i/workSide/2*Side+i%workSide/2] += min(v*gain, 1)
		}
	}
	for i, sum := range sums {
		g[i*Channels+channel] = int8(float32(sum*(Full/4.0)) + 0.5)
	}
}

// Plane returns one channel as ink from 0 to 1.
func (g *Image) Plane(channel int) raster.Plane {
	plane := raster.NewPlane(Side, Side)
	for i := range plane.Pix {
		plane.Pix[i] = float32(g[i*Channels+channel]) / Full
	}
	return plane
}
