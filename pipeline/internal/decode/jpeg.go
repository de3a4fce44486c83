package decode

// #cgo LDFLAGS: -ljpeg
// #include "jpeg.h"
import "C"

import (
	"image"
	"runtime"
)

// decodeJPEG calls libjpeg-turbo, as OpenCV would, and gets the same pixels. But they go straight to
// their place in the upright picture, where OpenCV's way needs two or three copies of the whole.
func decodeJPEG(data []byte, orientation int) (image.Image, error) {
	var pins runtime.Pinner
	defer pins.Unpin()
	pins.Pin(&data[0])
	var shape C.decoder_shape
	decoder := C.decoder_start((*C.uchar)(&data[0]), C.size_t(len(data)), &shape)
	if decoder == nil {
		return thenUpright(decodeOpaque)(data, orientation) // OpenCV also knows CMYK
	}
	defer C.decoder_free(decoder)

	page := newCanvas(image.Pt(int(shape.width), int(shape.height)), int(shape.depth), orientation)
	stride := page.stored.X * page.depth
	read := func(rows []byte) bool {
		return bool(C.decoder_read(decoder, (*C.uchar)(&rows[0]), C.int(len(rows)/stride)))
	}
	if !isTurned(orientation) {
		if !read(page.pix) {
			return nil, errUndecodable
		}
		return page.picture(), nil
	}
	band := make([]byte, bandRows*stride)
	for top := 0; top < page.stored.Y; top += bandRows {
		if !read(band[:min(bandRows, page.stored.Y-top)*stride]) {
			return nil, errUndecodable
		}
		page.putBand(top, band, stride)
	}
	return page.picture(), nil
}
