package camera

import (
	"bufio"
	"errors"
	"io"
	"slices"
)

const largestJPEG = 64 << 20 // bytes

// JPEG markers, each of which follows a markerPrefix.
const (
	markerPrefix  = 0xFF
	markerHuffman = 0xC4
	markerStart   = 0xD8
	markerEnd     = 0xD9
	markerRestart = 0xD0 // to 0xD7
	markerLowest  = 0xC0 // below it: a stuffed data byte, or a marker with no length
)

var errNotMJPEG = errors.New("the stream is not MJPEG")

// readJPEG reads the next picture of an MJPEG stream into buffer, dropping anything before it.
// It steps over each segment by its length, since a thumbnail holds an end marker of its own.
func readJPEG(stream *bufio.Reader, buffer []byte) ([]byte, error) {
	jpeg, started := buffer[:0], false
	for len(jpeg) < largestJPEG {
		data, err := stream.ReadSlice(markerPrefix)
		jpeg = append(jpeg, data...)
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if err != nil {
			return nil, err
		}
		ahead, err := stream.Peek(1)
		if err != nil {
			return nil, err
		}
		switch marker := ahead[0]; {
		case marker == markerStart:
			jpeg, started = append(jpeg[:0], markerPrefix), true
		case !started, marker < markerLowest, marker == markerPrefix, marker >= markerRestart && marker < markerStart:
		case marker == markerEnd:
			return appendFrom(stream, jpeg, 1)
		default:
			if jpeg, err = appendSegment(stream, jpeg); err != nil {
				return nil, err
			}
		}
	}
	return nil, errNotMJPEG
}

// appendSegment copies a marker, its two-byte length, which counts itself, and its content.
func appendSegment(stream *bufio.Reader, jpeg []byte) ([]byte, error) {
	head, err := stream.Peek(3)
	if err != nil {
		return nil, err
	}
	return appendFrom(stream, jpeg, 1+max(2, int(head[1])<<8|int(head[2])))
}

func appendFrom(stream io.Reader, jpeg []byte, count int) ([]byte, error) {
	jpeg = slices.Grow(jpeg, count)[:len(jpeg)+count]
	_, err := io.ReadFull(stream, jpeg[len(jpeg)-count:])
	return jpeg, err
}
