package feature

import (
	"image"
	"slices"
	"sync"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ocr/glyph"
)

const (
	leastInk = 0.04 // darkness below which a picture is blank
	// scanSide is about the size, in pixels, of a glyph in the papers' scans. A smaller one is
	// enlarged to it, or their 3 × 3 filters would wipe out its strokes.
	scanSide = 96
	margin   = 3 // pixels of paper kept around the ink
)

// Glyph is a picture, with each paper's preparation of it made when first needed.
type Glyph struct {
	ink        func() raster.Plane // cropped, with the darkest at 1
	binary     func() raster.Mask  // median filter and Otsu's threshold
	thesis     func() raster.Mask  // then opened, 64 × 64 and thinned
	equalised  func() raster.Mask  // Patel and Desai's 40 × 40
	dilated    func() raster.Mask  // Maloo and Kale's 40 × 40 skeleton
	normalised func() []int8
}

// NewGlyph takes a glyph alone on white, at any size. It returns nil for a blank.
func NewGlyph(picture *image.Gray) *Glyph {
	if picture.Rect.Empty() {
		return nil
	}
	dark := raster.Darkness(picture)
	darkest := slices.Max(dark.Pix)
	if darkest < leastInk {
		return nil
	}
	g := &Glyph{ink: sync.OnceValue(func() raster.Plane { return asScanned(dark, darkest) })}
	g.binary = sync.OnceValue(func() raster.Mask { return unlessLost(otsu(median(g.ink())), otsu(g.ink())) })
	g.thesis = sync.OnceValue(func() raster.Mask { return fit(unlessLost(opened(g.binary()), g.binary()), 64).Skeleton() })
	g.equalised = sync.OnceValue(func() raster.Mask { return fit(otsu(wiener(equalise(g.ink()))), 40) })
	g.dilated = sync.OnceValue(func() raster.Mask { return dilate(nearest(g.ink().Above(0.2), 40)).Skeleton() })
	g.normalised = sync.OnceValue(func() []int8 {
		if normalised, ok := glyph.Normalise(picture); ok {
			return normalised[:]
		}
		return make([]int8, len(glyph.Image{}))
	})
	return g
}

// skeleton is the preparation of Pant and of Sharma.
func (g *Glyph) skeleton(side int) raster.Mask { return fit(g.binary(), side).Skeleton() }

func asScanned(dark raster.Plane, darkest float32) raster.Plane {
	ink := dark.Crop(dark.Above(darkest / 4).Extent())
	for i := range ink.Pix {
		ink.Pix[i] /= darkest
	}
	if long := max(ink.W, ink.H); long < scanSide {
		ink = ink.Resize(ink.W*scanSide/long, ink.H*scanSide/long)
	}
	return ink.Crop(ink.Bounds().Inset(-margin))
}

// unlessLost undoes a cleaning that took hairline strokes for noise.
func unlessLost(cleaned, before raster.Mask) raster.Mask {
	if 3*cleaned.Count() < 2*before.Count() {
		return before
	}
	return cleaned
}

// fit stretches the ink to fill a square.
func fit(m raster.Mask, side int) raster.Mask {
	const cover = 0.35 // of the fullest pixel; under a half, so that a thin stroke outlives shrinking
	extent := m.Extent()
	if extent.Empty() {
		return raster.NewMask(side, side)
	}
	fitted := planeOf(m).Crop(extent).Resize(side, side)
	return fitted.Above(cover * slices.Max(fitted.Pix))
}

// nearest is fit by the nearest pixel.
func nearest(m raster.Mask, side int) raster.Mask {
	extent, out := m.Extent(), raster.NewMask(side, side)
	for i := range out.Pix {
		out.Pix[i] = m.At(extent.Min.X+(2*(i%side)+1)*extent.Dx()/(2*side), extent.Min.Y+(2*(i/side)+1)*extent.Dy()/(2*side))
	}
	return out
}

func planeOf(m raster.Mask) raster.Plane {
	p := raster.NewPlane(m.W, m.H)
	for i, on := range m.Pix {
		p.Pix[i] = bit(on)
	}
	return p
}

func bit(on bool) float32 {
	if on {
		return 1
	}
	return 0
}

// part copies a rectangle of a mask.
func part(m raster.Mask, r image.Rectangle) raster.Mask {
	out := raster.NewMask(r.Dx(), r.Dy())
	for y := range out.H {
		copy(out.Pix[y*out.W:][:out.W], m.Pix[(r.Min.Y+y)*m.W+r.Min.X:])
	}
	return out
}

// zones cuts a mask into a grid, in rows.
func zones(m raster.Mask, across, down int) (all []raster.Mask) {
	for y := range down {
		for x := range across {
			all = append(all, part(m, image.Rect(x*m.W/across, y*m.H/down, (x+1)*m.W/across, (y+1)*m.H/down)))
		}
	}
	return all
}

// points lists the marked pixels, in rows.
func points(m raster.Mask) (all []image.Point) {
	for i, on := range m.Pix {
		if on {
			all = append(all, image.Pt(i%m.W, i/m.W))
		}
	}
	return all
}
