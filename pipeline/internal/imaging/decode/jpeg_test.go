package decode

import (
	"errors"
	"image"
	"image/draw"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gocv.io/x/gocv"
)

func TestJPEGIsAsOpenCVDecodesIt(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for _, size := range []image.Point{{1, 1}, {17, bandRows}, {75, 2*bandRows + 5}, {1031, sharedPixels/1031 + 1}} {
		colour, gray := image.NewRGBA(image.Rectangle{Max: size}), image.NewGray(image.Rectangle{Max: size})
		_, _ = rng.Read(colour.Pix)
		draw.Draw(gray, gray.Rect, colour, image.Point{}, draw.Src)
		for kind, data := range map[string][]byte{
			"colour":      encoded(t, toJPEG, colour),
			"restarting":  encoded(t, byOpenCV(".jpg", gocv.IMWriteJpegRstInterval, 7), colour),
			"grey":        encoded(t, toJPEG, gray),
			"cmyk":        testdata(t, "cmyk.jpg"),
			"progressive": encoded(t, byOpenCV(".jpg", gocv.IMWriteJpegProgressive, 1), colour),
		} {
			for orientation := range 9 {
				if size.X*size.Y >= sharedPixels && orientation%6 != 0 {
					continue // one upright and one turned are enough at this cost
				}
				data := withOrientation(data, orientation)
				want, err := decodeWithOpenCV(data, gocv.IMReadAnyColor)
				got, failure := Picture(data)
				if err != nil || failure != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s of %v in orientation %d differs: %v, %v", kind, size, orientation, err, failure)
				}
			}
		}
	}
}

func TestAJPEGThatCannotBeDecodedIsDamaged(t *testing.T) {
	data := cards(t)["jpeg"]
	data[slices.Index(data, markerFirstFrame)+3] = 5 // bits a sample
	if _, err := Picture(data); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}
