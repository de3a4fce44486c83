package ruling

import (
	"image"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/support/parallel"
)

// The size of a cell's picture, in its pixels.
const (
	cellHeight = 72
	cellMargin = 22
	widestCell = 30 * cellHeight
)

// Crop returns an upright picture of a cell with some of its surroundings, and where the cell is in
// it. Aspect is the cell's width over its height, on the paper.
func (p *Photo) Crop(cell Quad, aspect float64) (*image.RGBA, image.Rectangle) {
	width := int(min(max(aspect*cellHeight, cellMargin), widestCell))
	inner := image.Rect(0, 0, width, cellHeight).Add(image.Pt(cellMargin, cellMargin))
	toPhoto := geometry.Shift(-cellMargin, -cellMargin).Then(geometry.Scale(1/float64(width), 1.0/cellHeight)).Then(geometry.OntoQuad(cell))
	return p.Render(geometry.Frame{Size: inner.Max.Add(inner.Min), ToPhoto: toPhoto}), inner
}

// Inner returns where the cell is in a picture from Crop that has been scaled to this size.
func Inner(size image.Point) image.Rectangle {
	return image.Rectangle{Max: size}.Inset(size.Y * cellMargin / (cellHeight + 2*cellMargin))
}

// Render returns the view through a frame, in colour. Beyond its edges the photo repeats its last pixel.
func (p *Photo) Render(frame geometry.Frame) *image.RGBA {
	const mostSamples = 4 // along each side of a pixel
	view := image.NewRGBA(image.Rectangle{Max: frame.Size})
	samples := min(int(1/frame.Zoom()+0.4), mostSamples)
	inside := p.depth == 4 && p.Holds(QuadOf(view.Rect.Inset(-1)).Mapped(frame.ToPhoto.Apply))
	rows := func(from, to int) {
		for y := from; y < to; y++ {
			if row := view.Pix[y*view.Stride:][:view.Stride]; samples > 1 {
				p.average(row, &frame.ToPhoto, y, samples, inside)
			} else {
				p.interpolate(row, &frame.ToPhoto, y)
			}
		}
	}
	if frame.Size.Y <= cellHeight+2*cellMargin {
		rows(0, frame.Size.Y) // several cells are being read at once
	} else {
		parallel.Bands(frame.Size.Y, rows)
	}
	return view
}

// Gray returns the view through a frame in grey. Green serves, since red and blue inks both absorb it.
func (p *Photo) Gray(frame geometry.Frame) *image.Gray {
	return convert.Channel(p.Render(frame), convert.Green)
}

// Frame returns the upright view of a quad, at a size.
func Frame(q Quad, size image.Point) geometry.Frame {
	return geometry.Frame{Size: size, ToPhoto: geometry.Scale(1/float64(size.X), 1/float64(size.Y)).Then(geometry.OntoQuad(q))}
}

// Colour returns the red, green and blue at a point, each from 0 to 255.
func (p *Photo) Colour(at r2.Vec) [3]float64 {
	r, g, b := p.colour(at)
	return [3]float64{float64(r), float64(g), float64(b)}
}
