package decode

// #cgo LDFLAGS: -ljpeg
// #include "jpeg.h"
import "C"

import (
	"image"
	"runtime"

	"vachak/pipeline/internal/support/parallel"
)

// A large picture is shared between two decoders. The second must first skip what the first reads.
const (
	sharedPixels = 1 << 20 // from which a picture is large
	upperShare   = 0.62    // of the rows, so that both end together
)

// decodeJPEG calls libjpeg-turbo, as OpenCV would, and gets the same pixels. But they go straight to
// their place in the upright picture, where OpenCV's way needs two or three copies of the whole.
func decodeJPEG(data []byte, orientation int) (image.Image, error) {
	var pins runtime.Pinner
	defer pins.Unpin()
	pins.Pin(&data[0])
	var shape C.decoder_shape
	start := func() *C.decoder { return C.decoder_start((*C.uchar)(&data[0]), C.size_t(len(data)), &shape) }
	upper := start()
	if upper == nil {
		return nil, errUndecodable
	}
	defer C.decoder_free(upper)
	page := newCanvas(image.Pt(int(shape.width), int(shape.height)), int(shape.depth), orientation)

	var lower *C.decoder
	if bool(shape.streams) && page.stored.X*page.stored.Y >= sharedPixels && page.stored.Y >= 2*bandRows && runtime.GOMAXPROCS(0) > 1 {
		lower = start()
	}
	split := page.stored.Y
	if lower != nil {
		defer C.decoder_free(lower)
		split = int(upperShare*float64(page.stored.Y)) / bandRows * bandRows
	}
	var upperRead, lowerRead bool
	parallel.Do(func() { upperRead = readRows(upper, page, 0, split) }, func() {
		lowerRead = lower == nil || bool(C.decoder_skip(lower, C.int(split))) && readRows(lower, page, split, page.stored.Y)
	})
	if !upperRead || !lowerRead {
		return nil, errUndecodable
	}
	return page.picture(), nil
}

// readRows fills in the stored rows from top to bottom. Both are whole bands, short of the picture's end.
func readRows(decoder *C.decoder, page canvas, top, bottom int) bool {
	stride := page.stored.X * page.depth
	if page.walk == (walk{0, page.depth, stride}) {
		return bool(C.decoder_read(decoder, (*C.uchar)(&page.pix[top*stride]), C.int(bottom-top)))
	}
	band := make([]byte, bandRows*stride)
	for ; top < bottom; top += bandRows {
		if !C.decoder_read(decoder, (*C.uchar)(&band[0]), C.int(min(bandRows, bottom-top))) {
			return false
		}
		page.putBand(top, band, stride)
	}
	return true
}
