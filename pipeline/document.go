package pipeline

import (
	"context"
	"fmt"
	"image"

	"vachak/pipeline/internal/imaging/decode"
)

// Document is a picture file or a PDF, as pages. It holds no open file, and is safe for concurrent use.
type Document struct {
	file decode.File
}

// Open reads a JPEG, PNG, TIFF, WebP, BMP or PDF file, known by its content. A file that is empty,
// truncated, not a picture or past a limit is refused before any pixel is decoded.
// Errors do not name the path.
func Open(path string) (*Document, error) {
	file, err := decode.Open(path)
	if err != nil {
		return nil, err
	}
	return &Document{file}, nil
}

// Len returns the number of pages, which is at least one.
func (d *Document) Len() int { return d.file.Pages }

// Page decodes a page, counting from 0, as an opaque *image.RGBA or *image.Gray.
// Any EXIF rotation is applied, and what is transparent becomes white.
func (d *Document) Page(ctx context.Context, index int) (image.Image, error) {
	if index < 0 || index >= d.Len() {
		return nil, fmt.Errorf("no page %d: the file has %d", index+1, d.Len())
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return d.file.Page(ctx, index)
}

// Decode decodes one picture held in memory, such as a camera frame, as Document.Page would.
func Decode(data []byte) (image.Image, error) { return decode.Picture(data) }
