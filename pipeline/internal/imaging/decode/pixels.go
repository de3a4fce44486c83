package decode

import (
	"bytes"
	"errors"
	"image"
	"image/png"

	"vachak/pipeline/internal/imaging/convert"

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

	case *image.NRGBA:
		if p.Opaque() {
			return (*image.RGBA)(p)
		}
	}
	return convert.OnWhite(picture, picture.Bounds())
}
