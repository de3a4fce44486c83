package decode

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
)

// headBytes is how much of a file is read to see whether the rest is worth reading.
const headBytes = 256 << 10

var errFileTooLarge = fmt.Errorf("%w: the limit for a file is %d MB", ErrTooLarge, MaxFileBytes>>20)

// File is a checked file, held in memory with its pages still encoded.
type File struct {
	Pages int
	// Page decodes a page, counting from 0. It is safe for concurrent use.
	Page func(ctx context.Context, index int) (image.Image, error)
}

// Open reads a file and checks its structure. Errors leave the path for the caller to give.
func Open(path string) (File, error) {
	data, err := load(path)
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		err = pathError.Err
	}
	switch {
	case err != nil:
		return File{}, err
	case isTIFF(data):
		pages, err := tiffPages(data)
		return File{len(pages), func(_ context.Context, i int) (image.Image, error) { return pages[i].decode(data) }}, err
	case isPDF(data):
		count, err := countPDFPages(data)
		return File{count, func(ctx context.Context, i int) (image.Image, error) { return renderPDFPage(ctx, data, i) }}, err
	}
	_, _, err = inspect(data)
	return File{1, func(context.Context, int) (image.Image, error) { return Picture(data) }}, err
}

func load(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, ErrFolder
	case info.Size() > MaxFileBytes:
		return nil, errFileTooLarge
	}

	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(file, headBytes)); err != nil {
		return nil, err
	}
	if err := checkHead(data.Bytes()); err != nil {
		return nil, err
	}
	data.Grow(max(0, int(info.Size())-data.Len()) + bytes.MinRead)
	// A pipe has no size, so the limit is checked again.
	if _, err := data.ReadFrom(io.LimitReader(file, MaxFileBytes)); err != nil {
		return nil, err
	}
	if data.Len() > MaxFileBytes {
		return nil, errFileTooLarge
	}
	return data.Bytes(), nil
}

// checkHead gives the errors that the start of a file is enough to be sure of.
func checkHead(head []byte) error {
	if isTIFF(head) || isPDF(head) {
		return nil
	}
	if _, _, err := inspect(head); !errors.Is(err, ErrTruncated) {
		return err
	}
	return nil
}
