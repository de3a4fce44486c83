// Package decode turns picture and PDF files into *image.RGBA or *image.Gray, upright and on
// white. A file is known by its content, and its structure is checked before any pixel is decoded.
package decode

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"slices"
)

// The limits on input.
const (
	MaxPixels    = 80_000_000 // a page
	MaxSide      = 65_500     // pixels; libjpeg's own limit
	MaxFileBytes = 512 << 20
	MaxPages     = 500
)

// Why a file cannot be used. Test for them with errors.Is.
var (
	ErrEmpty     = errors.New("empty file")
	ErrFolder    = errors.New("a folder, not a picture: name the files in it")
	ErrNotImage  = errors.New("not an image: use JPEG, PNG, TIFF, WebP, BMP or PDF")
	ErrFormat    = errors.New("unsupported format")
	ErrTruncated = errors.New("truncated: the file ends early, so copy it again")
	ErrDamaged   = errors.New("damaged")
	ErrTooLarge  = errors.New("too large")
)

// header is what a picture's structure says, short of its pixels.
type header struct {
	width, height int
	orientation   int // as in EXIF; 0 if not given
}

// format is a kind of file that holds one picture.
type format struct {
	name    string
	inspect func(data []byte) (header, error) // gives the size, if known, even with an error
	decode  func(data []byte, orientation int) (image.Image, error)
}

// Picture decodes one encoded picture: the first, if there are several.
func Picture(data []byte) (image.Image, error) {
	if isTIFF(data) {
		pages, err := tiffPages(data)
		if err != nil {
			return nil, err
		}
		return pages[0].decode(data)
	}
	format, head, err := inspect(data)
	if err != nil {
		return nil, err
	}
	picture, err := format.decode(data, head.orientation)
	if err != nil {
		return nil, damaged(format.name, err)
	}
	return picture, nil
}

// inspect names the format and checks that the picture is whole and within the limits.
func inspect(data []byte) (format, header, error) {
	format, err := identify(data)
	if err != nil {
		return format, header{}, err
	}
	head, err := format.inspect(data)
	switch tooLarge := head.checkSize(); {
	case tooLarge != nil:
		err = tooLarge
	case err != nil:
		err = damaged(format.name, err)
	case head.width <= 0 || head.height <= 0:
		err = damaged(format.name, errNoPixels)
	}
	return format, head, err
}

func identify(data []byte) (format, error) {
	switch {
	case len(data) == 0:
		return format{}, ErrEmpty
	case hasAt(data, 0, "\xff\xd8\xff"):
		return format{"JPEG", inspectJPEG, decodeJPEG}, nil
	case hasAt(data, 0, pngSignature):
		return format{"PNG", inspectPNG, thenUpright(decodePNG)}, nil
	case hasAt(data, 0, "RIFF") && hasAt(data, 8, "WEBP"):
		return format{"WebP", inspectWebP, thenUpright(decodeWithAlpha)}, nil
	case hasAt(data, 0, "BM") && hasAt(data, 15, "\x00\x00\x00"):
		return format{"BMP", inspectBMP, thenUpright(decodeBMP)}, nil
	}
	if name := refusedFormat(data); name != "" {
		return format{}, fmt.Errorf("%w: %s cannot be read, so save the picture as JPEG or PNG", ErrFormat, name)
	}
	return format{}, ErrNotImage
}

// refusedFormat names the kinds of picture that people have but that are not read.
func refusedFormat(data []byte) string {
	switch {
	case hasAt(data, 4, "ftyp"):
		brands := data[8:min(len(data), 40)]
		hasBrand := func(brand string) bool { return bytes.Contains(brands, []byte(brand)) }
		if slices.ContainsFunc([]string{"avif", "avis"}, hasBrand) {
			return "AVIF"
		}
		if slices.ContainsFunc([]string{"heic", "heix", "hevc", "heim", "heis", "mif1", "msf1"}, hasBrand) {
			return "HEIC"
		}
	case hasAt(data, 0, "GIF87a"), hasAt(data, 0, "GIF89a"):
		return "GIF"
	case hasAt(data, 0, "II+\x00"), hasAt(data, 0, "MM\x00+"):
		return "BigTIFF"
	case hasAt(data, 0, "\xff\x0a"), hasAt(data, 4, "JXL "):
		return "JPEG XL"
	case hasAt(data, 4, "jP  "):
		return "JPEG 2000"
	}
	return ""
}

func (h header) checkSize() error {
	if h.width > MaxSide || h.height > MaxSide || int64(h.width)*int64(h.height) > MaxPixels {
		return fmt.Errorf("%w: %d x %d pixels, and the limit is %d megapixels and %d pixels a side",
			ErrTooLarge, h.width, h.height, MaxPixels/1_000_000, MaxSide)
	}
	return nil
}

var (
	errNoPixels     = errors.New("it has no pixels")
	errTooManyPages = fmt.Errorf("%w: the limit is %d pages, so split the file", ErrTooLarge, MaxPages)
)

// damaged names the format in a decoder's error, unless that already says why.
func damaged(format string, err error) error {
	if errors.Is(err, ErrTruncated) || errors.Is(err, ErrFormat) {
		return err
	}
	return fmt.Errorf("%w %s: %w", ErrDamaged, format, err)
}

func hasAt(data []byte, offset int, text string) bool {
	return len(data) >= offset+len(text) && string(data[offset:offset+len(text)]) == text
}
