// A thin cover for libjpeg, whose errors leave by longjmp and so must not cross Go's frames.

#include <stdbool.h>
#include <stddef.h>

typedef struct decoder decoder;

// What a started decoder will give: rows of RGBA, or of grey if depth is 1.
typedef struct {
	int width, height, depth;
	bool streams; // it needs no buffer for the whole picture, as a progressive file does
} decoder_shape;

// decoder_start returns NULL if it cannot decode the file, which must outlive the decoder.
decoder *decoder_start(const unsigned char *file, size_t size, decoder_shape *shape);

// decoder_skip passes over the next rows, in about half the time of reading them.
bool decoder_skip(decoder *d, int rows);

// decoder_read writes the next rows, packed.
bool decoder_read(decoder *d, unsigned char *pixels, int rows);

void decoder_free(decoder *d);
