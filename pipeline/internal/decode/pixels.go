package decode

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/png"

	"gocv.io/x/gocv"
	"golang.org/x/image/bmp"
)

var errUndecodable = errors.New("its pixels cannot be decoded")

func decodePNG(data []byte) (image.Image, error) { return png.Decode(bytes.NewReader(data)) }

// decodeBMP prefers Go's decoder, which knows when the fourth byte is alpha. OpenCV knows the older kinds.
func decodeBMP(data []byte) (image.Image, error) {
	if picture, err := bmp.Decode(bytes.NewReader(data)); err == nil {
		return picture, nil
	}
	return decodeOpaque(data)
}

func decodeOpaque(data []byte) (image.Image, error) {
	return decodeWithOpenCV(data, gocv.IMReadAnyColor|gocv.IMReadIgnoreOrientation)
}

func decodeWithAlpha(data []byte) (image.Image, error) {
	return decodeWithOpenCV(data, gocv.IMReadUnchanged)
}

func decodeWithOpenCV(data []byte, flags gocv.IMReadFlag) (image.Image, error) {
	mat := gocv.NewMat()
	defer mat.Close()
	if err := gocv.IMDecodeIntoMat(data, flags, &mat); err != nil || mat.Empty() {
		return nil, errUndecodable
	}
	pixels, err := mat.DataPtrUint8()
	if err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, mat.Cols(), mat.Rows())
	switch mat.Type() {
	case gocv.MatTypeCV8UC1:
		return &image.Gray{Pix: bytes.Clone(pixels), Stride: bounds.Dx(), Rect: bounds}, nil
	case gocv.MatTypeCV8UC3:
		picture := image.NewRGBA(bounds)
		fromBGR(picture.Pix, pixels, 3)
		return picture, nil
	case gocv.MatTypeCV8UC4:
		picture := image.NewNRGBA(bounds)
		fromBGR(picture.Pix, pixels, 4)
		return picture, nil
	}
	return nil, errUndecodable
}

func fromBGR(rgba, bgr []byte, channels int) {
	for ; len(rgba) >= 4 && len(bgr) >= 3; rgba, bgr = rgba[4:], bgr[channels:] {
		rgba[0], rgba[1], rgba[2], rgba[3] = bgr[2], bgr[1], bgr[0], 0xff
		if channels == 4 {
			rgba[3] = bgr[3]
		}
	}
}

// onWhite returns the picture as opaque *image.Gray or *image.RGBA, reusing its pixels if it can.
func onWhite(picture image.Image) image.Image {
	switch p := picture.(type) {
	case *image.Gray:
		return p
	case *image.Gray16:
		gray := image.NewGray(p.Rect)
		for i := range gray.Pix {
			gray.Pix[i] = p.Pix[2*i]
		}
		return gray
	case *image.RGBA:
		if p.Opaque() {
			return p
		}
	case *image.NRGBA:
		if p.Opaque() {
			return (*image.RGBA)(p)
		}
	}
	flat := image.NewRGBA(picture.Bounds())
	draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(flat, flat.Rect, picture, flat.Rect.Min, draw.Over)
	return flat
}

// upright applies an EXIF orientation to a result of onWhite.
func upright(picture image.Image, orientation int) image.Image {
	if orientation < 2 || orientation > 8 {
		return picture
	}
	size := picture.Bounds().Size()
	bounds := image.Rectangle{Max: size}
	if orientation >= 5 {
		bounds.Max = image.Pt(size.Y, size.X)
	}
	switch p := picture.(type) {
	case *image.Gray:
		turned := image.NewGray(bounds)
		reorder(turned.Pix, p.Pix, 1, bounds.Max, size, p.Stride, orientation)
		return turned
	case *image.RGBA:
		turned := image.NewRGBA(bounds)
		reorder(turned.Pix, p.Pix, 4, bounds.Max, size, p.Stride, orientation)
		return turned
	}
	return picture
}

// reorder copies pixels that are width bytes wide.
func reorder(dst, src []byte, width int, dstSize, srcSize image.Point, stride, orientation int) {
	right, bottom := (srcSize.X-1)*width, (srcSize.Y-1)*stride
	// Where the first pixel is in src, and the steps there for one to the right and one down.
	walk := [...]struct{ start, across, down int }{
		2: {right, -width, stride},
		3: {right + bottom, -width, -stride},
		4: {bottom, width, -stride},
		5: {0, stride, width},
		6: {bottom, -stride, width},
		7: {right + bottom, -stride, -width},
		8: {right, stride, -width},
	}[orientation]
	const band = 32 // columns at a time, so that a quarter turn stays in the cache
	for left := 0; left < dstSize.X; left += band {
		for y := range dstSize.Y {
			for x := left; x < min(left+band, dstSize.X); x++ {
				to, from := (y*dstSize.X+x)*width, walk.start+x*walk.across+y*walk.down
				if width == 1 {
					dst[to] = src[from]
				} else {
					little.PutUint32(dst[to:], little.Uint32(src[from:]))
				}
			}
		}
	}
}
