package camera

// OpenCV decodes a JPEG that has lost its end or its middle without a word, and paints the rest grey.
// libjpeg does warn of it, so the small decodings that every used frame goes through call libjpeg itself.

/*
#cgo LDFLAGS: -ljpeg
#include <setjmp.h>
#include <stdbool.h>
#include <stdio.h>
#include <jpeglib.h>
#include <jerror.h>

static void give_up(j_common_ptr jpeg) { longjmp(*(jmp_buf *)jpeg->client_data, 1); }

// Other warnings come with sound frames too: webcams leave spare bytes before a marker, or no end marker.
static void give_up_on_lost_data(j_common_ptr jpeg, int level) {
	int code = jpeg->err->msg_code;
	if (code == JWRN_HIT_MARKER || code == JWRN_MUST_RESYNC || code == JWRN_HUFF_BAD_CODE) {
		give_up(jpeg);
	}
}

static bool decode_scaled(const unsigned char *data, size_t size, int divisor, int channels, unsigned char *pixels, int width, int height) {
	jmp_buf failed;
	struct jpeg_error_mgr errors;
	struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors), .client_data = &failed};
	errors.error_exit = give_up;
	errors.emit_message = give_up_on_lost_data;
	if (setjmp(failed)) {
		jpeg_destroy_decompress(&jpeg);
		return false;
	}
	jpeg_create_decompress(&jpeg);
	jpeg_mem_src(&jpeg, data, size);
	jpeg_read_header(&jpeg, TRUE);
	jpeg.scale_denom = divisor;
	jpeg.out_color_space = channels == 1 ? JCS_GRAYSCALE : JCS_EXT_BGR;
	jpeg_start_decompress(&jpeg);
	bool fits = jpeg.output_width == width && jpeg.output_height == height;
	for (int y = 0; fits && y < height; y++) {
		JSAMPROW row = pixels + (size_t)y * width * channels;
		jpeg_read_scanlines(&jpeg, &row, 1);
	}
	jpeg_destroy_decompress(&jpeg);
	return fits;
}
*/
import "C"

import (
	"bytes"
	"image"
	"image/jpeg"

	"gocv.io/x/gocv"
)

const (
	largestSide    = 8192 // pixels, of a frame
	largestDivisor = 8    // libjpeg decodes at no less than an eighth of the size

	greyChannels, bgrChannels = 1, 3
)

func jpegSize(data []byte) (image.Point, error) {
	config, err := jpeg.DecodeConfig(bytes.NewReader(data))
	if err != nil || min(config.Width, config.Height) < 1 || max(config.Width, config.Height) > largestSide {
		return image.Point{}, errDamagedFrame
	}
	return image.Pt(config.Width, config.Height), nil
}

func hasEndMarker(data []byte) bool {
	return bytes.HasSuffix(bytes.TrimRight(data, "\x00"), []byte{markerPrefix, markerEnd})
}

// decodeSmall decodes a JPEG at the smallest scale that leaves its longer side at least side pixels.
// It returns errDamagedFrame if any of the picture is missing; otherwise the caller closes the Mat.
func decodeSmall(data []byte, side, channels int) (gocv.Mat, error) {
	data = bytes.TrimRight(data, "\x00") // padding would be decoded in place of a missing end
	size, err := jpegSize(data)
	if err != nil {
		return gocv.Mat{}, err
	}
	divisor := 1
	for divisor < largestDivisor && max(size.X, size.Y)/(2*divisor) >= side {
		divisor *= 2
	}
	size = size.Add(image.Pt(divisor-1, divisor-1)).Div(divisor)
	kind := gocv.MatTypeCV8UC1
	if channels == bgrChannels {
		kind = gocv.MatTypeCV8UC3
	}
	small := gocv.NewMatWithSize(size.Y, size.X, kind)
	pixels, err := small.DataPtrUint8()
	if err != nil || !C.decode_scaled((*C.uchar)(&data[0]), C.size_t(len(data)), C.int(divisor), C.int(channels),
		(*C.uchar)(&pixels[0]), C.int(size.X), C.int(size.Y)) {
		_ = small.Close()
		return gocv.Mat{}, errDamagedFrame
	}
	return small, nil
}
