package read

// A picture cut close around one word or line gives the page stages nothing to measure, and they may
// erase its headline or call it blank. So it is also read as it lies, and the better reading is kept.

import (
	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/layout/ink"
)

// croppedLine is a whole picture, taken as one line.
type croppedLine struct {
	ink    raster.Plane
	toView geometry.Transform
}

func (c croppedLine) Ink() raster.Plane      { return c.ink }
func (c croppedLine) ToView(p r2.Vec) r2.Vec { return c.toView.Apply(p) }
func (c croppedLine) Holds(r2.Vec) bool      { return true }

// mayBeCrop reports whether a picture has room for only one line of its writing.
func (p inkedPhoto) mayBeCrop() bool {
	const (
		lowPicture = 72  // pixels: too low for the glyph size to have been measured well
		mostGlyphs = 3   // glyph sizes in its height, with the signs above and below
		narrowest  = 0.5 // of its height
		widest     = 60  // times its height
	)
	size := p.photo.Gray().Rect.Size()
	width, height := float64(size.X), float64(size.Y)
	return width > narrowest*height && width < widest*height &&
		(height <= lowPicture || len(p.layer.Blobs) > 0 && height*p.layer.View.Zoom() <= mostGlyphs*p.layer.Size)
}

// asCrop returns the reading of the picture as one line, if that is words and beats the page's reading.
func (r lineReader) asCrop(page candidate) (candidate, bool) {
	const (
		leastContrast = 0.06 // a bare surface has less
		leastQuality  = 0.5
		leastUpright  = -1  // log-odds
		beatsGlyphs   = 0.5 // confidence
	)
	if !page.mayBeCrop() {
		return candidate{}, false
	}
	picture := page.photo.Gray()
	plane, contrast := ink.OfCrop(picture)
	if contrast < leastContrast {
		return candidate{}, false
	}
	scale := float64(picture.Rect.Dy()) / float64(plane.H)
	whole := r.lazily(croppedLine{plane, geometry.Scale(scale, scale).Then(page.layer.View.ToPhoto.Inverse())})
	crop := runningPage{cut: []runningLine{whole}, sample: []runningLine{whole}}
	if crop.quality() < leastQuality || whole.read().upright < leastUpright {
		return candidate{}, false
	}
	apart, _ := standApart(crop.texts(), r.Script)
	better := !apart && crop.confidence() > beatsGlyphs
	if lines, ok := page.text.(runningPage); ok {
		better = crop.confidence() > lines.confidence()
	}
	return candidate{page.inkedPhoto, crop}, better || page.problem() != nil
}
