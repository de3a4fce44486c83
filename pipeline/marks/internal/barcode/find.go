package barcode

import (
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/marks/internal/ruling"
)

// Scanning a whole photo for a code takes longer than reading its marks. But a code is half ink, over
// more height than a line of print has, so a thumbnail shows the few patches that could hold one.

const (
	viewPixels      = 2.5e6 // of the whole photo, at the scale at which a patch is scanned
	scanPitch       = 12    // pixels of that view
	thumbnailPixels = 8e4
	mostPatches     = 24 // beyond which the whole view is scanned instead
)

// Lengths are in the thumbnail's pixels.
const (
	smoothing = 3  // sigma
	boldest   = 6  // radius of a large code's squares
	quietZone = 5  // around a patch, which also joins the parts of a large code
	denseInk  = 20 // mean darkness, of 255
)

// Find is Read for a code anywhere in a photo. The paper lies level in the frame.
func Find(photo *ruling.Photo, level geometry.Frame) (string, bool) {
	view := level.Scaled(min(1, level.Room(viewPixels)))
	boxes := patches(photo, view)
	texts := make([][]string, len(boxes))
	parallel.For(len(boxes), func(i int) {
		texts[i] = scan(photo.Gray(view.Cropped(boxes[i])), func(int) int { return scanPitch })
	})
	return soleID(slices.Concat(texts...))
}

// patches returns the parts of a view that are dense with ink.
func patches(photo *ruling.Photo, view geometry.Frame) (boxes []image.Rectangle) {
	dense := cv.Dilate(inkDensity(photo), quietZone)
	mask := raster.NewMask(dense.Rect.Dx(), dense.Rect.Dy())
	for i, dark := range dense.Pix {
		mask.Pix[i] = dark > denseInk
	}
	toView := geometry.Scale(float64(photo.Size.X)/float64(mask.W), float64(photo.Size.Y)/float64(mask.H)).Then(view.ToPhoto.Inverse())
	whole, area := image.Rectangle{Max: view.Size}, 0
	for _, patch := range mask.Components() {
		var box image.Rectangle
		for _, i := range patch.Pixels {
			at := toView.Apply(r2.Vec{X: float64(int(i)%mask.W) + 0.5, Y: float64(int(i)/mask.W) + 0.5})
			box = box.Union(image.Rect(int(at.X), int(at.Y), int(at.X)+1, int(at.Y)+1))
		}
		boxes, area = append(boxes, box), area+box.Dx()*box.Dy()
	}
	if len(boxes) > mostPatches || area > whole.Dx()*whole.Dy() {
		return []image.Rectangle{whole}
	}
	return boxes
}

// inkDensity returns a thumbnail of the mean darkness. The squares of a large code are so wide that
// the photo took them for shadow, so wide ink counts too, but for less, since most of it is shadow.
func inkDensity(photo *ruling.Photo) *image.Gray {
	const discount = 3 // times less that wide ink counts
	gray, dark := photo.Thumbnails(thumbnailPixels)
	for i, wide := range ruling.Darkness(gray, boldest).Pix {
		dark.Pix[i] = max(dark.Pix[i], wide/discount)
	}
	return cv.Blur(dark, smoothing)
}
