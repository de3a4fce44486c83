// Package convert changes pictures from one kind of pixel to another, in plain Go.
//
// There are several greys because they serve different ends, and each model was trained on its own:
//
//	Ink            a whole page, where any colour of pen must show sharply on any paper
//	WidestChannel  a crop of one glyph, in whichever colour its pen shows best
//	Channel        print and barcodes, in green
//	Luma           collections of training glyphs, which are grey or nearly so
package convert

import (
	"bytes"
	"image"
	"image/draw"
	"image/jpeg"
)

// White returns a white picture.
func White(bounds image.Rectangle) *image.RGBA {
	picture := image.NewRGBA(bounds)
	draw.Draw(picture, bounds, image.White, image.Point{}, draw.Src)
	return picture
}

// WhiteGray is White in grey.
func WhiteGray(bounds image.Rectangle) *image.Gray {
	picture := image.NewGray(bounds)
	for i := range picture.Pix {
		picture.Pix[i] = 0xff
	}
	return picture
}

// OnWhite returns an area of a picture, in the same coordinates, as if it lay on white paper. It shares
// the picture's pixels if they are RGBA and opaque already.
func OnWhite(picture image.Image, area image.Rectangle) *image.RGBA {
	if colour, ok := picture.(*image.RGBA); ok {
		if part := colour.SubImage(area).(*image.RGBA); part.Opaque() {
			return part
		}
	}
	flat := White(area)
	draw.Draw(flat, area, picture, area.Min, draw.Over)
	return flat
}

// JPEG returns a picture as the contents of a file, at a quality from 1 to 100.
func JPEG(picture image.Image, quality int) ([]byte, error) {
	var file bytes.Buffer
	err := jpeg.Encode(&file, picture, &jpeg.Options{Quality: quality})
	return file.Bytes(), err
}
