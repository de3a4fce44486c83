package camera

import (
	"errors"
	"fmt"
	"image"

	"gocv.io/x/gocv"
)

// previewSide is the longer side of a preview, in pixels: enough to show a changed numeral on a whole page.
const previewSide = 640

var errDamagedFrame = errors.New("a frame could not be decoded")

func matPicture(frame gocv.Mat) (image.Image, error) {
	if frame.Empty() {
		return nil, errDamagedFrame
	}
	return frame.ToImage()
}

func matPreview(frame gocv.Mat) (*image.Gray, error) {
	if frame.Empty() {
		return nil, errDamagedFrame
	}
	grey, small := gocv.NewMat(), gocv.NewMat()
	defer grey.Close()
	defer small.Close()
	if frame.Channels() > 1 {
		if err := gocv.CvtColor(frame, &grey, gocv.ColorBGRToGray); err != nil {
			return nil, fmt.Errorf("making a preview: %w", err)
		}
		frame = grey
	}
	longer := max(frame.Cols(), frame.Rows(), previewSide)
	size := image.Pt(max(1, frame.Cols()*previewSide/longer), max(1, frame.Rows()*previewSide/longer))
	if err := gocv.Resize(frame, &small, size, 0, 0, gocv.InterpolationArea); err != nil {
		return nil, fmt.Errorf("making a preview: %w", err)
	}
	return &image.Gray{Pix: small.ToBytes(), Stride: size.X, Rect: image.Rectangle{Max: size}}, nil
}

// fromJPEG decodes a frame and hands it to convert. It avoids IMDecode, whose error comes from a
// global that the reading of a page shares.
func fromJPEG[T any](jpeg []byte, flags gocv.IMReadFlag, convert func(gocv.Mat) (T, error)) (T, error) {
	frame := gocv.NewMat()
	defer frame.Close()
	if err := gocv.IMDecodeIntoMat(jpeg, flags, &frame); err != nil {
		var none T
		return none, fmt.Errorf("%w: %w", errDamagedFrame, err)
	}
	return convert(frame)
}
