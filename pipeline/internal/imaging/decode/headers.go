package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// The C decoders fill a picture that ends early with grey and report success, so each format's
// structure is walked to its end here.

const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	exifPrefix   = "Exif\x00\x00"
)

var big, little = binary.BigEndian, binary.LittleEndian

// JPEG markers.
const (
	markerFirstFrame   = 0xc0
	markerHuffman      = 0xc4
	markerArithmetic   = 0xcc
	markerLastFrame    = 0xcf
	markerFirstRestart = 0xd0
	markerStart        = 0xd8
	markerEnd          = 0xd9
	markerScan         = 0xda
	markerExif         = 0xe1
)

// maxScans bounds decoding time: every scan of a progressive JPEG visits the whole picture.
const maxScans = 100

func inspectJPEG(data []byte) (head header, err error) {
	for rest, scans := data[2:], 0; scans <= maxScans; {
		at := bytes.IndexByte(rest, 0xff)
		if at < 0 || at+1 >= len(rest) {
			return head, ErrTruncated
		}
		marker := rest[at+1]
		rest = rest[at+1:]
		if marker == markerEnd {
			return head, nil
		}
		if marker < markerFirstFrame || marker == 0xff || marker >= markerFirstRestart && marker <= markerStart {
			continue // stuffing, padding or a restart: none has a body
		}
		if len(rest) < 3 || 1+int(big.Uint16(rest[1:])) > len(rest) {
			return head, ErrTruncated
		}
		end := max(3, 1+int(big.Uint16(rest[1:])))
		body := rest[3:end]
		rest = rest[end:]
		switch {
		case marker == markerScan:
			scans++
		case marker == markerExif && hasAt(body, 0, exifPrefix) && head.orientation == 0:
			head.orientation = exifOrientation(body)
		case marker <= markerLastFrame && marker != markerHuffman && marker != markerArithmetic && len(body) >= 5 && head.width == 0:
			head.height, head.width = int(big.Uint16(body[1:])), int(big.Uint16(body[3:]))
		}
	}
	return head, fmt.Errorf("more than %d scans", maxScans)
}

func inspectPNG(data []byte) (head header, err error) {
	const framing = 12 // a chunk's length, name and checksum
	if len(data) >= 24 && hasAt(data, 12, "IHDR") {
		head.width, head.height = toInt(big.Uint32(data[16:])), toInt(big.Uint32(data[20:]))
	}
	for rest := data[len(pngSignature):]; len(rest) >= framing; {
		size := toInt(big.Uint32(rest))
		if size > len(rest)-framing {
			break
		}
		switch string(rest[4:8]) {
		case "eXIf":
			head.orientation = exifOrientation(rest[8 : 8+size])
		case "IEND":
			return head, nil
		}
		rest = rest[size+framing:]
	}
	return head, ErrTruncated
}

func inspectWebP(data []byte) (head header, err error) {
	if len(data) < 30 {
		return head, ErrTruncated
	}
	const side = 1<<14 - 1
	switch string(data[12:16]) {
	case "VP8 ":
		head.width, head.height = int(little.Uint16(data[26:])&side), int(little.Uint16(data[28:])&side)
	case "VP8L":
		bits := little.Uint32(data[21:])
		head.width, head.height = int(bits&side)+1, int(bits>>14&side)+1
	case "VP8X":
		head.width, head.height = int(little.Uint32(data[23:])>>8)+1, int(little.Uint32(data[26:])>>8)+1
		if animated := data[20]&2 != 0; animated {
			return head, fmt.Errorf("%w: animated WebP cannot be read, so save one frame as JPEG or PNG", ErrFormat)
		}
	}
	if toInt(little.Uint32(data[4:])) > len(data)-8 {
		return head, ErrTruncated
	}
	for rest := data[12:]; len(rest) >= 8; {
		size := min(toInt(little.Uint32(rest[4:])), len(rest)-8)
		if hasAt(rest, 0, "EXIF") {
			head.orientation = exifOrientation(rest[8 : 8+size])
		}
		rest = rest[min(8+size+size%2, len(rest)):]
	}
	return head, nil
}

func inspectBMP(data []byte) (head header, err error) {
	const (
		os2HeaderBytes = 12
		runLength8     = 1
		runLength4     = 2
	)
	if len(data) < 38 {
		return head, ErrTruncated
	}
	var depth, compression int
	if little.Uint32(data[14:]) == os2HeaderBytes {
		head.width, head.height = int(little.Uint16(data[18:])), int(little.Uint16(data[20:]))
		depth = int(little.Uint16(data[24:]))
	} else {
		height := int(int32(little.Uint32(data[22:]))) // negative when rows run downwards
		head.width, head.height = toInt(little.Uint32(data[18:])), max(height, -height)
		depth, compression = int(little.Uint16(data[28:])), toInt(little.Uint32(data[30:]))
	}
	if depth > 32 {
		return head, errors.New("more than 32 bits a pixel")
	}
	pixelBytes := (int64(head.width)*int64(depth) + 31) / 32 * 4 * int64(head.height)
	if compression == runLength8 || compression == runLength4 {
		pixelBytes = int64(little.Uint32(data[34:]))
	}
	if int64(little.Uint32(data[10:]))+pixelBytes > int64(len(data)) {
		return head, ErrTruncated
	}
	return head, nil
}

// toInt keeps a size read from a file from turning negative on a 32-bit machine.
func toInt(n uint32) int { return int(min(n, math.MaxInt32)) }
