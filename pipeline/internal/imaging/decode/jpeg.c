#include "jpeg.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

struct decoder {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	jmp_buf failed;
};

static void fail(j_common_ptr jpeg) { longjmp(((decoder *)jpeg)->failed, 1); }

static bool start(decoder *d, const unsigned char *file, size_t size) {
	d->jpeg.err = jpeg_std_error(&d->errors);
	d->errors.error_exit = fail;
	if (setjmp(d->failed)) {
		return false;
	}
	jpeg_create_decompress(&d->jpeg);
	jpeg_mem_src(&d->jpeg, file, size);
	jpeg_read_header(&d->jpeg, TRUE);
	int components = d->jpeg.num_components;
	d->jpeg.out_color_space = components == 1 ? JCS_GRAYSCALE : components == 4 ? JCS_CMYK : JCS_EXT_RGBA;
	return jpeg_start_decompress(&d->jpeg);
}

decoder *decoder_start(const unsigned char *file, size_t size, decoder_shape *shape) {
	decoder *d = calloc(1, sizeof *d);
	if (d == NULL) {
		return NULL;
	}
	if (!start(d, file, size)) {
		decoder_free(d);
		return NULL;
	}
	*shape = (decoder_shape){d->jpeg.output_width, d->jpeg.output_height, d->jpeg.output_components, !jpeg_has_multiple_scans(&d->jpeg)};
	return d;
}

bool decoder_skip(decoder *d, int rows) {
	if (setjmp(d->failed)) {
		return false;
	}
	return jpeg_skip_scanlines(&d->jpeg, rows) == (JDIMENSION)rows;
}

// libjpeg does not turn CMYK into RGB. The inks are taken as Adobe stores them, with 255 for none.
static void cmyk_to_rgba(unsigned char *pixel, size_t bytes) {
	for (unsigned char *end = pixel + bytes; pixel < end; pixel += 4) {
		for (int c = 0; c < 3; c++) {
			pixel[c] = pixel[3] - ((255 - pixel[c]) * pixel[3] >> 8);
		}
		pixel[3] = 255;
	}
}

bool decoder_read(decoder *d, unsigned char *pixels, int rows) {
	if (setjmp(d->failed)) {
		return false;
	}
	size_t stride = (size_t)d->jpeg.output_width * d->jpeg.output_components;
	for (int y = 0; y < rows; y++) {
		JSAMPROW row = pixels + y * stride;
		if (jpeg_read_scanlines(&d->jpeg, &row, 1) != 1) {
			return false;
		}
		if (d->jpeg.out_color_space == JCS_CMYK) {
			cmyk_to_rgba(row, stride);
		}
	}
	return true;
}

void decoder_free(decoder *d) {
	jpeg_destroy_decompress(&d->jpeg);
	free(d);
}
