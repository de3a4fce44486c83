package guide

import (
	"image"
	"image/color"
)

const (
	thumbnailSide = 24 // samples: enough to show that a page has slid
	noiseLevels   = 40 // grey levels by which noise or exposure may change a sample
	straySamples  = 5  // that may change by more while the page lies still
)

// thumbnail is a few samples of a view, by which to tell that the listener is still moving the page.
type thumbnail [thumbnailSide * thumbnailSide]uint8

func thumbnailOf(picture image.Image) (t thumbnail) {
	bounds := picture.Bounds()
	for i := range t {
		at := bounds.Min.Add(image.Pt(i%thumbnailSide*bounds.Dx(), i/thumbnailSide*bounds.Dy()).Div(thumbnailSide))
		t[i] = color.GrayModel.Convert(picture.At(at.X, at.Y)).(color.Gray).Y
	}
	return t
}

func (t thumbnail) differsFrom(other thumbnail) bool {
	changed := 0
	for i := range t {
		if max(t[i], other[i])-min(t[i], other[i]) > noiseLevels {
			changed++
		}
	}
	return changed > straySamples
}
