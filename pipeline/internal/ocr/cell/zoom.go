package cell

import (
	"image"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ml/quant"
)

// Lengths are in a strip's pixels.
const (
	ruleReach   = 4    // how far into a cell its rules may come
	leastZoomed = 5    // smaller ink is a dot, and a closer look would make a figure of it
	bestHeight  = 22   // at which the network reads writing best
	bestWidth   = 32   // and the width that it may have
	leastZoom   = 1.15 // any less is not worth a second view
)

// CloseUp returns a view of the small writing in a cell, without the rules, and how much it
// magnifies. The zoom is 0 if there is none to be had. Strip must be the view's own.
func (v View) CloseUp(strip Strip) (near View, zoom float64) {
	box, zoom := writingBox(strip, v.Inner)
	kept := v.Inner.Inset(v.Inner.Dy() * ruleReach / CellHeight).Intersect(box.Inset(-box.Dy() / 4)).Intersect(v.Brightness.Bounds())
	return View{Shades{v.Brightness.Crop(kept), v.Tint.Crop(kept)}, box.Sub(kept.Min)}, zoom
}

// writingBox returns a box around the writing in the cell inner, sized so that the writing fills it as
// a mark usually does, and how much it magnifies. It returns a zoom of 0 if the writing is large
// enough already, or runs into a rule and so has no known edge.
func writingBox(strip Strip, inner image.Rectangle) (box image.Rectangle, zoom float64) {
	cellWidth := strip.Width() - 2*SideMargin
	free := image.Rect(0, 0, cellWidth, CellHeight).Inset(ruleReach)
	ink := raster.NewMask(cellWidth, CellHeight)
	for y := free.Min.Y; y < free.Max.Y; y++ {
		for x := free.Min.X; x < free.Max.X; x++ {
			ink.Pix[y*cellWidth+x] = strip[((y+topMargin)*strip.Width()+x+SideMargin)*Channels] > quant.Max/3
		}
	}
	var writing image.Rectangle
	for _, part := range ink.Components() {
		if len(part.Pixels) > 2 {
			writing = writing.Union(part.Box)
		}
	}
	if writing.Dy() < leastZoomed || !writing.In(free.Inset(1)) {
		return image.Rectangle{}, 0
	}
	// Work in the picture's pixels, since a strip may be squeezed.
	across, down := float64(inner.Dx())/float64(cellWidth), float64(inner.Dy())/CellHeight
	side := CellHeight * max(down*float64(writing.Dy())/bestHeight, across*float64(writing.Dx())/bestWidth)
	if zoom = float64(inner.Dy()) / side; zoom < leastZoom {
		return image.Rectangle{}, 0
	}
	middle := writing.Min.Add(writing.Max)
	corner := inner.Min.Add(image.Pt(int((across*float64(middle.X)-side)/2+0.5), int((down*float64(middle.Y)-side)/2+0.5)))
	return image.Rectangle{corner, corner.Add(image.Pt(int(side+0.5), int(side+0.5)))}, zoom
}
