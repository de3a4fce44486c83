package station

import (
	"image"
	"image/color"
)

const (
	glanceSide  = 24 // samples
	clearChange = 40 // grey levels; less is noise or exposure
	fewSamples  = 5  // that change without the page having moved
)

// glance is a few samples of a view: enough to tell that the listener is still moving the page.
type glance [glanceSide * glanceSide]uint8

func glanceAt(picture image.Image) (g glance) {
	bounds := picture.Bounds()
	for i := range g {
		at := bounds.Min.Add(image.Pt(i%glanceSide*bounds.Dx(), i/glanceSide*bounds.Dy()).Div(glanceSide))
		g[i] = color.GrayModel.Convert(picture.At(at.X, at.Y)).(color.Gray).Y
	}
	return g
}

func (g glance) differsFrom(other glance) bool {
	changed := 0
	for i := range g {
		if max(g[i], other[i])-min(g[i], other[i]) > clearChange {
			changed++
		}
	}
	return changed > fewSamples
}
