package decode

import (
	"image"
	"runtime"
)

// bandRows are turned at a time, so that a quarter turn stays in the cache.
const bandRows = 32

// isTurned reports whether an EXIF orientation moves any pixel.
func isTurned(orientation int) bool { return orientation >= 2 && orientation <= 8 }

// canvas is an upright picture, to be filled with rows as a file stores them.
type canvas struct {
	pix          []byte
	depth        int // bytes to a pixel: 1 for grey, 4 for RGBA
	size, stored image.Point
	walk
}

// walk is where the first stored pixel goes, and the steps from there for the next in its row and its column.
type walk struct{ start, across, down int }

func newCanvas(stored image.Point, depth, orientation int) canvas {
	c := canvas{pix: allocate(stored.X * stored.Y * depth), depth: depth, size: stored, stored: stored}
	if !isTurned(orientation) {
		orientation = 1
	} else if orientation >= 5 {
		c.size = image.Pt(stored.Y, stored.X)
	}
	stride := c.size.X * depth
	right, bottom := stride-depth, (c.size.Y-1)*stride
	c.walk = [...]walk{
		1: {0, depth, stride},
		2: {right, -depth, stride},
		3: {right + bottom, -depth, -stride},
		4: {bottom, depth, -stride},
		5: {0, stride, depth},
		6: {right, stride, -depth},
		7: {right + bottom, -stride, -depth},
		8: {bottom, -stride, depth},
	}[orientation]
	return c
}

// allocate lets a large picture take the memory of the one before. Left to its own pace the collector
// keeps several, and fresh pages from the system can cost more than decoding does.
func allocate(bytes int) []byte {
	const large = 24 << 20 // bytes: about 6 megapixels in colour
	if bytes >= large {
		runtime.GC()
	}
	return make([]byte, bytes)
}

// putBand places bandRows stored rows from top down, or as many as are left.
func (c canvas) putBand(top int, band []byte, stride int) {
	pix, down, end := c.pix, c.down, min(bandRows, c.stored.Y-top)*stride
	for x := range c.stored.X {
		to := c.start + x*c.across + top*down
		for from := x * c.depth; from < end; from, to = from+stride, to+down {
			if c.depth == 1 {
				pix[to] = band[from]
			} else {
				*(*[4]byte)(pix[to:]) = [4]byte(band[from:])
			}
		}
	}
}

func (c canvas) picture() image.Image {
	if c.depth == 1 {
		return &image.Gray{Pix: c.pix, Stride: c.size.X, Rect: image.Rectangle{Max: c.size}}
	}
	return &image.RGBA{Pix: c.pix, Stride: c.size.X * c.depth, Rect: image.Rectangle{Max: c.size}}
}

// upright applies an EXIF orientation to a result of onWhite.
func upright(picture image.Image, orientation int) image.Image {
	if !isTurned(orientation) {
		return picture
	}
	var pix []byte
	var stride, depth int
	switch p := picture.(type) {
	case *image.Gray:
		pix, stride, depth = p.Pix, p.Stride, 1
	case *image.RGBA:
		pix, stride, depth = p.Pix, p.Stride, 4
	default:
		return picture
	}
	page := newCanvas(picture.Bounds().Size(), depth, orientation)
	for top := 0; top < page.stored.Y; top += bandRows {
		page.putBand(top, pix[top*stride:], stride)
	}
	return page.picture()
}

// thenUpright completes a decoder that knows nothing of orientation, or of white paper.
func thenUpright(decode func(data []byte) (image.Image, error)) func([]byte, int) (image.Image, error) {
	return func(data []byte, orientation int) (image.Image, error) {
		picture, err := decode(data)
		if err != nil {
			return nil, err
		}
		return upright(onWhite(picture), orientation), nil
	}
}
