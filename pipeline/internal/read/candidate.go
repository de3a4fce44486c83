package read

import (
	"context"
	"image"
	"iter"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
)

// inkedPhoto is a photo, with the ink layer that was extracted from it.
type inkedPhoto struct {
	photo *paper.Photo
	layer ink.Layer
}

// segmentation is an ink layer cut up for one of the two recognisers: a glyphPage or a runningPage.
type segmentation interface {
	count() int       // of the characters that have been recognised to score it
	quality() float64 // their mean chance of being right, or 0 with none
	// lines yields each line in reading order, with its boxes mapped from the layer's view and clipped to picture.
	lines(ctx context.Context, fromView geometry.Transform, picture image.Rectangle) iter.Seq[Line]
	// show hands over the pictures of its own stages, given one of the ink.
	show(blobs *image.Gray, stage func(name string, picture image.Image))
}

// candidate is one way to read a photo.
type candidate struct {
	inkedPhoto
	text segmentation
}
