package ruling

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/page"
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
	toPhoto := page.Shift(-cellMargin, -cellMargin).Then(page.Scale(1/float64(width), 1.0/cellHeight)).Then(page.OntoQuad(cell))
	return p.Render(page.Frame{Size: inner.Max.Add(inner.Min), ToPhoto: toPhoto}), inner
}

// Inner returns where the cell is in a picture from Crop that has been scaled to this size.
func Inner(size image.Point) image.Rectangle {
	return image.Rectangle{Max: size}.Inset(size.Y * cellMargin / (cellHeight + 2*cellMargin))
}

// Render returns the view through a frame, in colour. Beyond its edges the photo repeats its last pixel.
func (p *Photo) Render(frame page.Frame) *image.RGBA {
	const mostSamples = 4 // along each side of a pixel
	view := image.NewRGBA(image.Rectangle{Max: frame.Size})
	samples := min(int(1/frame.Zoom()+0.4), mostSamples)
	for y := range frame.Size.Y {
		row := view.Pix[y*view.Stride:]
		for x := range frame.Size.X {
			var red, green, blue uint32
			if samples > 1 {
				red, green, blue = p.mean(&frame.ToPhoto, float64(x), float64(y), samples)
			} else {
				red, green, blue = p.colour(frame.ToPhoto.Apply(r2.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}))
			}
			row[4*x], row[4*x+1], row[4*x+2], row[4*x+3] = uint8(red), uint8(green), uint8(blue), math.MaxUint8
		}
	}
	return view
}

// mean averages samples by samples of the photo's pixels under one pixel of a view.
func (p *Photo) mean(t *page.Transform, x, y float64, samples int) (red, green, blue uint32) {
	pitch := 1 / float64(samples)
	x, y = x+pitch/2, y+pitch/2
	scale := 1 / (t[6]*x + t[7]*y + t[8])
	u, v := (t[0]*x+t[1]*y+t[2])*scale, (t[3]*x+t[4]*y+t[5])*scale
	scale *= pitch
	across := r2.Vec{X: (t[0] - u*t[6]) * scale, Y: (t[3] - v*t[6]) * scale}
	down := r2.Vec{X: (t[1] - u*t[7]) * scale, Y: (t[4] - v*t[7]) * scale}
	for range samples {
		at := r2.Vec{X: u, Y: v}
		for range samples {
			i := min(max(int(at.Y), 0), p.Size.Y-1)*p.stride + min(max(int(at.X), 0), p.Size.X-1)*p.depth
			red, green, blue = red+uint32(p.pix[i]), green+uint32(p.pix[i+p.depth>>2]), blue+uint32(p.pix[i+p.depth>>1])
			at = r2.Add(at, across)
		}
		u, v = u+down.X, v+down.Y
	}
	count := uint32(samples * samples)
	return red / count, green / count, blue / count
}

// colour reads between pixels.
func (p *Photo) colour(at r2.Vec) (red, green, blue uint32) {
	x := min(max(int(at.X*256)-128, 0), (p.Size.X-1)<<8)
	y := min(max(int(at.Y*256)-128, 0), (p.Size.Y-1)<<8)
	fx, fy := uint32(x&255), uint32(y&255)
	first, right, down := y>>8*p.stride+x>>8*p.depth, p.depth*int(min(fx, 1)), p.stride*int(min(fy, 1))
	level := func(i int) uint32 {
		return ((uint32(p.pix[i])*(256-fx)+uint32(p.pix[i+right])*fx)*(256-fy) +
			(uint32(p.pix[i+down])*(256-fx)+uint32(p.pix[i+down+right])*fx)*fy) >> 16
	}
	return level(first), level(first + p.depth/4), level(first + p.depth/2)
}

// Gray returns the view through a frame in grey. Green serves, since red and blue inks both absorb it.
func (p *Photo) Gray(frame page.Frame) *image.Gray {
	view := p.Render(frame)
	gray := image.NewGray(view.Rect)
	for i := range gray.Pix {
		gray.Pix[i] = view.Pix[4*i+1]
	}
	return gray
}

// Frame returns the upright view of a quad, at a size.
func Frame(q Quad, size image.Point) page.Frame {
	return page.Frame{Size: size, ToPhoto: page.Scale(1/float64(size.X), 1/float64(size.Y)).Then(page.OntoQuad(q))}
}

// Colour returns the red, green and blue at a point, each from 0 to 255.
func (p *Photo) Colour(at r2.Vec) [3]float64 {
	r, g, b := p.colour(at)
	return [3]float64{float64(r), float64(g), float64(b)}
}
