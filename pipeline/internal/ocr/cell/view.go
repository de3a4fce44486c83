package cell

import (
	"image"
	"math"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

const tintWeight = 0.7 // so that a red pen's tint is about its darkness

// Shades is a white-balanced picture. JPEG keeps brightness sharper than colour, so shapes are taken
// from Brightness alone. Tint is the spread between a pixel's colours.
type Shades struct{ Brightness, Tint raster.Plane }

// View is a cell among its surroundings.
type View struct {
	Shades
	Inner image.Rectangle
}

// NewView takes the cell inner from a picture, which should have a quarter of the cell's height of
// real surroundings.
func NewView(picture image.Image, inner image.Rectangle) View {
	area := inner.Inset(-inner.Dy() / 4).Intersect(picture.Bounds())
	colour := convert.OnWhite(picture, area)
	balanced := whiteBalance(colour)
	shades := Shades{raster.NewPlane(area.Dx(), area.Dy()), raster.NewPlane(area.Dx(), area.Dy())}
	for y := range area.Dy() {
		row, brightness, tint := colour.Pix[y*colour.Stride:], shades.Brightness.Row(y), shades.Tint.Row(y)
		for x := range brightness {
			pixel := row[4*x : 4*x+3]
			r, g, b := balanced[0][pixel[0]], balanced[1][pixel[1]], balanced[2][pixel[2]]
			brightness[x], tint[x] = 0.3*r+0.59*g+0.11*b, tintWeight*spread(r, g, b)
		}
	}
	return View{shades, inner.Sub(area.Min)}
}

// spread is the greatest less the least of three values that are not negative. Their bits are in the
// same order as they are, and compare faster.
func spread(r, g, b float32) float32 {
	x, y, z := math.Float32bits(r), math.Float32bits(g), math.Float32bits(b)
	return math.Float32frombits(max(x, y, z)) - math.Float32frombits(min(x, y, z))
}

// whiteBalance gives each level of each colour as a share of the paper's, which a third of the pixels reach.
func whiteBalance(picture *image.RGBA) (balanced [3][256]float32) {
	var counts [3]stat.Histogram
	size := picture.Rect.Size()
	for y := range size.Y {
		for row := picture.Pix[y*picture.Stride:][:4*size.X]; len(row) >= 4; row = row[4:] {
			counts[0][row[0]]++
			counts[1][row[1]]++
			counts[2][row[2]]++
		}
	}
	for c := range balanced {
		paper := max(counts[c].Nth(2*size.X*size.Y/3), 1)
		for level := range balanced[c] {
			balanced[c][level] = float32(level) / float32(paper)
		}
	}
	return balanced
}

// InkDepth returns the share of the light that the darkest stroke in the cell absorbs.
func (v View) InkDepth() float64 { return float64(darkestStroke(v.darkness(7, 1))) }

// darkness returns the cell, less a border of its height over borderShare, with its paper at the
// brightness given.
func (v View) darkness(borderShare int, paper float32) raster.Plane {
	ink := v.Brightness.Crop(v.Inner.Inset(v.Inner.Dy() / borderShare).Intersect(v.Brightness.Bounds()))
	for i, brightness := range ink.Pix {
		ink.Pix[i] = 1 - brightness*paper
	}
	return ink
}

// stripOf returns the strip for a box in the view, at the width that suits its shape.
func (v View) stripOf(box image.Rectangle) Strip { return v.Strip(box, widthFor(box.Size())) }
