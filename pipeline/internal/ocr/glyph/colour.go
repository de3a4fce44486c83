package glyph

import (
	"image"
	"image/draw"
)

// Grey returns the colour channel in which a crop's ink stands out most, so that red or pale blue
// ink is as plain as black. Transparent parts count as white paper.
func Grey(crop image.Image) *image.Gray {
	if grey, ok := crop.(*image.Gray); ok {
		return grey
	}
	colour := image.NewRGBA(image.Rectangle{Max: crop.Bounds().Size()})
	draw.Draw(colour, colour.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(colour, colour.Rect, crop, crop.Bounds().Min, draw.Over)
	grey := image.NewGray(colour.Rect)
	best, widest := 0, -1.0
	for channel := range 3 {
		var sum, squares float64
		for i := range grey.Pix {
			v := float64(colour.Pix[4*i+channel])
			sum, squares = sum+v, squares+v*v
		}
		if spread := squares - sum*sum/float64(len(grey.Pix)); spread > widest {
			best, widest = channel, spread
		}
	}
	for i := range grey.Pix {
		grey.Pix[i] = colour.Pix[4*i+best]
	}
	return grey
}
