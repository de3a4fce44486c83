package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"slices"

	"golang.org/x/image/tiff"
)

// TIFF tags.
const (
	tagSubfileType  = 254
	tagWidth        = 256
	tagHeight       = 257
	tagStripOffsets = 273
	tagOrientation  = 274
	tagStripBytes   = 279
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileBytes    = 325
	tagExtraSamples = 338
)

const entryBytes = 12

// directory is one page of a TIFF file, or the first block of EXIF data, which has the same form.
type directory struct {
	order   binary.ByteOrder
	offset  int
	entries int
}

func isTIFF(data []byte) bool { return hasAt(data, 0, "II*\x00") || hasAt(data, 0, "MM\x00*") }

// directoryAt follows the pointer stored at an offset. The last pointer gives an offset of 0.
func directoryAt(data []byte, pointer int) (directory, error) {
	dir := directory{order: little}
	if data[0] == 'M' {
		dir.order = big
	}
	if pointer > len(data)-4 {
		return dir, ErrTruncated
	}
	if dir.offset = toInt(dir.order.Uint32(data[pointer:])); dir.offset == 0 {
		return dir, nil
	}
	if dir.offset > len(data)-2 {
		return dir, ErrTruncated
	}
	if dir.entries = int(dir.order.Uint16(data[dir.offset:])); dir.end() > len(data) {
		return dir, ErrTruncated
	}
	return dir, nil
}

func (d directory) end() int { return d.offset + 2 + d.entries*entryBytes }

// field returns the bytes of a tag's 16- or 32-bit values, and the width of one. The width is 0
// if there is no such tag; the bytes are nil if they lie past the end of the file.
func (d directory) field(data []byte, tag uint16) (values []byte, width int) {
	const short = 3
	for entry := range slices.Chunk(data[d.offset+2:d.end()], entryBytes) {
		if d.order.Uint16(entry) != tag {
			continue
		}
		if width = 4; d.order.Uint16(entry[2:]) == short {
			width = 2
		}
		size, at := int64(d.order.Uint32(entry[4:]))*int64(width), int64(d.order.Uint32(entry[8:]))
		switch {
		case size <= 4:
			return entry[8 : 8+size], width
		case at+size <= int64(len(data)):
			return data[at : at+size], width
		}
		return nil, width
	}
	return nil, 0
}

// last returns the last value of a tag, or 0 if it has none.
func (d directory) last(data []byte, tag uint16) int {
	values, width := d.field(data, tag)
	switch {
	case len(values) == 0:
		return 0
	case width == 2:
		return int(d.order.Uint16(values[len(values)-2:]))
	}
	return toInt(d.order.Uint32(values[len(values)-4:]))
}

// exifOrientation returns 0 for EXIF data that is broken: the picture is still worth reading.
func exifOrientation(exif []byte) int {
	exif = bytes.TrimPrefix(exif, []byte(exifPrefix))
	if !isTIFF(exif) {
		return 0
	}
	dir, err := directoryAt(exif, 4)
	if err != nil {
		return 0
	}
	return dir.last(exif, tagOrientation)
}

// tiffPages lists the pages of a TIFF file, leaving out thumbnails, and checks each.
func tiffPages(data []byte) ([]directory, error) {
	const thumbnailOrMask = 1 | 4
	var pages []directory
	seen := map[int]bool{}
	for pointer := 4; ; {
		dir, err := directoryAt(data, pointer)
		if err != nil {
			return nil, err
		}
		if dir.offset == 0 || seen[dir.offset] {
			break
		}
		seen[dir.offset], pointer = true, dir.end()
		if len(pages) == 0 || dir.last(data, tagSubfileType)&thumbnailOrMask == 0 {
			if err := dir.check(data); err != nil {
				return nil, err
			}
			pages = append(pages, dir)
		}
		if len(pages) > MaxPages || len(seen) > 3*MaxPages {
			return nil, errTooManyPages
		}
	}
	if len(pages) == 0 {
		return nil, damaged("TIFF", errors.New("it has no pages"))
	}
	return pages, nil
}

func (d directory) check(data []byte) error {
	page := header{width: d.last(data, tagWidth), height: d.last(data, tagHeight)}
	tile := header{width: d.last(data, tagTileWidth), height: d.last(data, tagTileHeight)}
	for _, size := range []header{page, tile} {
		if err := size.checkSize(); err != nil {
			return err
		}
	}
	if page.width == 0 || page.height == 0 {
		return damaged("TIFF", errNoPixels)
	}
	for _, tags := range [][2]uint16{{tagStripOffsets, tagStripBytes}, {tagTileOffsets, tagTileBytes}} {
		offsets, width := d.field(data, tags[0])
		if width > 0 && offsets == nil || d.last(data, tags[0]) > len(data)-d.last(data, tags[1]) {
			return ErrTruncated
		}
	}
	return nil
}

// decode points a copy of the file at this page, since the decoders read only the first.
func (d directory) decode(data []byte) (image.Image, error) {
	orientation := d.last(data, tagOrientation)
	_, alphaWidth := d.field(data, tagExtraSamples)
	page := bytes.Clone(data)
	// Versions of OpenCV differ in what they do with this tag, so it is applied here instead.
	if value, width := d.field(page, tagOrientation); width == 2 && len(value) == 2 {
		d.order.PutUint16(value, 1)
	}
	d.order.PutUint32(page[4:], uint32(d.offset))

	if alphaWidth > 0 { // OpenCV would show what is transparent as black
		if picture, err := tiff.Decode(bytes.NewReader(page)); err == nil {
			return upright(onWhite(picture), orientation), nil
		}
	}
	picture, err := decodeOpaque(page)
	if err != nil {
		return nil, damaged("TIFF", err)
	}
	return upright(picture, orientation), nil
}
