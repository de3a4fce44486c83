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
	d->jpeg.out_color_space = d->jpeg.num_components == 1 ? JCS_GRAYSCALE : JCS_EXT_RGBA;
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
	}
	return true;
}

void decoder_free(decoder *d) {
	jpeg_destroy_decompress(&d->jpeg);
	free(d);
}
