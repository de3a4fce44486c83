package camera

// A full frame is by far the largest thing that a station holds. So frames stay as the camera's own JPEG
// for as long as they can, previews are decoded small, and a picture is decoded into its final place.

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"runtime"

	"gocv.io/x/gocv"
)

const (
	previewSide = 640 // pixels on the longer side: enough to show a changed numeral on a whole page
	viewSide    = 960 // likewise, for a person to look at
)

var errDamagedFrame = errors.New("its frames arrive damaged: check the cable, or try another port")

// shot is the frame that a device is at. It is valid until the device moves on.
type shot struct {
	jpeg   []byte   // as the camera sent it; or, if this is nil,
	pixels gocv.Mat // BGR or grey

	damaged bool // as far as the device knows; decoding may find more
}

// check returns errDamagedFrame for a frame that is not whole. So does every method that makes a picture.
func (s shot) check() error {
	if s.damaged {
		return errDamagedFrame
	}
	if s.jpeg == nil {
		return nil
	}
	smallest, err := decodeSmall(s.jpeg, 1, greyChannels)
	if err != nil {
		return err
	}
	return smallest.Close()
}

// shotOf takes a single row of bytes for a frame that OpenCV was told not to decode.
func shotOf(frame gocv.Mat) shot {
	if data, err := frame.DataPtrUint8(); err == nil && frame.Rows() == 1 && frame.Channels() == 1 {
		return shot{jpeg: data}
	}
	return shot{pixels: frame}
}

// kept is a frame that outlasts its shot.
type kept struct {
	jpeg    []byte
	picture image.Image // if there is no JPEG
}

func (s shot) keep() (kept, error) {
	if err := s.check(); err != nil {
		return kept{}, err
	}
	if s.jpeg != nil {
		return kept{jpeg: bytes.Clone(s.jpeg)}, nil
	}
	picture, err := matPicture(s.pixels)
	return kept{picture: picture}, err
}

func (k kept) frame(name string, decode func([]byte) (image.Image, error)) Frame {
	if k.jpeg == nil {
		return Frame{Picture: k.picture, Name: name}
	}
	picture, err := decode(k.jpeg)
	if err != nil {
		return Frame{Name: name, Err: err}
	}
	frame := Frame{Picture: picture, Name: name}
	// Some cameras leave out the Huffman tables or the end marker, which not every program can do without.
	if bytes.Contains(k.jpeg, []byte{markerPrefix, markerHuffman}) && bytes.Contains(k.jpeg, []byte{markerPrefix, markerEnd}) {
		frame.JPEG = k.jpeg
	}
	return frame
}

func (s shot) preview() (preview *image.Gray, err error) {
	err = s.reduce(previewSide, greyChannels, func(small gocv.Mat) error {
		if small.Channels() > 1 {
			if err := gocv.CvtColor(small, &small, gocv.ColorBGRToGray); err != nil {
				return err
			}
		}
		preview = &image.Gray{Pix: small.ToBytes(), Stride: small.Cols(), Rect: image.Rect(0, 0, small.Cols(), small.Rows())}
		return nil
	})
	return preview, err
}

func (s shot) view() (view image.Image, err error) {
	err = s.reduce(viewSide, bgrChannels, func(small gocv.Mat) (err error) {
		view, err = matPicture(small)
		return err
	})
	return view, err
}

// reduce lends use the frame at no more than side pixels. A JPEG is decoded to the given channels.
func (s shot) reduce(side, channels int, use func(gocv.Mat) error) error {
	if s.damaged {
		return errDamagedFrame
	}
	source := s.pixels
	if s.jpeg != nil {
		var err error
		if source, err = decodeSmall(s.jpeg, side, channels); err != nil {
			return err
		}
		defer source.Close()
	}
	if source.Empty() {
		return errDamagedFrame
	}
	small := gocv.NewMat()
	defer small.Close()
	err := gocv.Resize(source, &small, fitted(image.Pt(source.Cols(), source.Rows()), side), 0, 0, gocv.InterpolationArea)
	if err == nil {
		err = use(small)
	}
	if err != nil {
		return fmt.Errorf("making a preview: %w", err)
	}
	return nil
}

func fitted(size image.Point, side int) image.Point {
	size = size.Mul(side).Div(max(size.X, size.Y, side))
	return image.Pt(max(1, size.X), max(1, size.Y))
}

// decodeInto avoids IMDecode, whose error comes from a global that the reading of a page shares.
func decodeInto(frame *gocv.Mat, data []byte, flags gocv.IMReadFlag) error {
	if err := gocv.IMDecodeIntoMat(data, flags|gocv.IMReadIgnoreOrientation, frame); err != nil {
		return fmt.Errorf("%w: %w", errDamagedFrame, err)
	}
	if frame.Empty() {
		return errDamagedFrame
	}
	return nil
}

// decodeJPEG has OpenCV write BGR into the last three quarters of the picture, and spreads it out in place.
func decodeJPEG(data []byte) (image.Image, error) {
	size, err := jpegSize(data)
	if err != nil {
		return nil, err
	}
	picture := image.NewRGBA(image.Rectangle{Max: size})
	frame, err := gocv.NewMatFromBytes(size.Y, size.X, gocv.MatTypeCV8UC3, picture.Pix[size.X*size.Y:])
	if err != nil {
		return nil, err
	}
	defer frame.Close()
	if err := decodeInto(&frame, data, gocv.IMReadColor); err != nil {
		return nil, err
	}
	bgr, err := frame.DataPtrUint8()
	spreadBGR(picture.Pix, bgr)
	return picture, err
}

func spreadBGR(rgba, bgr []byte) {
	for ; len(rgba) >= 4 && len(bgr) >= 3; rgba, bgr = rgba[4:], bgr[3:] {
		rgba[0], rgba[1], rgba[2], rgba[3] = bgr[2], bgr[1], bgr[0], 0xff
	}
}

func matPicture(frame gocv.Mat) (image.Image, error) {
	if frame.Empty() {
		return nil, errDamagedFrame
	}
	bgr, err := frame.DataPtrUint8()
	if err != nil || frame.Type() != gocv.MatTypeCV8UC3 {
		return frame.ToImage()
	}
	picture := image.NewRGBA(image.Rect(0, 0, frame.Cols(), frame.Rows()))
	spreadBGR(picture.Pix, bgr)
	return picture, nil
}

// Reduced returns a picture quickly brought down to at most side pixels, with no full-size copy on the
// way. One that is small already, or of a kind that no Source gives, is returned as it is.
func Reduced(picture image.Image, side int) image.Image {
	size := picture.Bounds().Size()
	small := image.Rectangle{Max: fitted(size, side)}
	if max(size.X, size.Y) <= side {
		return picture
	}
	switch p := picture.(type) {
	case *image.RGBA:
		if pixels := resized(p.Pix, gocv.MatTypeCV8UC4, size, small.Max); p.Stride == 4*size.X && pixels != nil {
			return &image.RGBA{Pix: pixels, Stride: 4 * small.Dx(), Rect: small}
		}
	case *image.Gray:
		if pixels := resized(p.Pix, gocv.MatTypeCV8UC1, size, small.Max); p.Stride == size.X && pixels != nil {
			return &image.Gray{Pix: pixels, Stride: small.Dx(), Rect: small}
		}
	}
	return picture
}

func resized(pixels []byte, kind gocv.MatType, from, to image.Point) []byte {
	defer runtime.KeepAlive(pixels)
	source, err := gocv.NewMatFromBytes(from.Y, from.X, kind, pixels)
	if err != nil {
		return nil
	}
	defer source.Close()
	small := gocv.NewMat()
	defer small.Close()
	if gocv.Resize(source, &small, to, 0, 0, gocv.InterpolationLinear) != nil {
		return nil
	}
	return small.ToBytes()
}
