package camera

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"gocv.io/x/gocv"
)

func TestAJPEGAndARawFrameGiveTheSamePictures(t *testing.T) {
	drawn := image.NewRGBA(image.Rect(0, 0, 2600, 300))
	for i := 0; i < len(drawn.Pix); i += 4 {
		copy(drawn.Pix[i:], []byte{200, byte(i / drawn.Stride / 2), 30, 255})
	}
	var encoded bytes.Buffer
	if err := jpeg.Encode(&encoded, drawn, nil); err != nil {
		t.Fatal(err)
	}
	raw := gocv.NewMat()
	defer raw.Close()
	if err := decodeInto(&raw, encoded.Bytes(), gocv.IMReadColor); err != nil {
		t.Fatal(err)
	}
	var pixels [][]byte
	for _, s := range []shot{{jpeg: encoded.Bytes()}, shotOf(raw)} {
		page, _ := s.keep()
		frame := page.frame("", decodeJPEG)
		view, _ := s.view()
		preview, _ := s.preview()
		if frame.Err != nil || !bytes.Equal(frame.JPEG, s.jpeg) || view.Bounds().Dx() != viewSide || preview.Rect.Dx() != previewSide {
			t.Fatalf("frame: %v; view %v; preview %v", frame.Err, view.Bounds(), preview.Rect)
		}
		for _, picture := range []image.Image{frame.Picture, view, Reduced(frame.Picture, 100)} {
			if c := picture.At(picture.Bounds().Dx()-1, picture.Bounds().Dy()-1).(color.RGBA); c.R < 190 || c.G < 130 || c.B > 40 || c.A != 255 {
				t.Errorf("the last pixel of %v is %v", picture.Bounds(), c)
			}
		}
		pixels = append(pixels, frame.Picture.(*image.RGBA).Pix)
	}
	if !bytes.Equal(pixels[0], pixels[1]) {
		t.Error("decoding in place gives other pixels")
	}
	if frame := (kept{jpeg: encoded.Bytes()[:100]}).frame("", decodeJPEG); frame.Err == nil {
		t.Error("a frame that is cut short gives a picture")
	}
}

func TestAPacedSourceKeepsPagesUndecodedUntilTheLastIsDone(t *testing.T) {
	noise := rand.New(rand.NewPCG(7, 8))
	var frames [][]byte
	for writing := range 3 {
		frames = slices.Concat(frames, slices.Repeat([][]byte{encode(t, scene{writing: uint64(writing + 1)}.draw(noise))}, 30))
	}
	path := videoOf(t, frames...)
	synctest.Test(t, func(t *testing.T) {
		source := Video(path)
		source.(Pacer).Pace()
		source.(Streamer).DecodeWith(func([]byte) (image.Image, error) { return nil, errDamagedFrame })
		source.SetHandsFree(true)
		start(t, source)
		for range 3 {
			frame := <-source.Pages()
			if frame.Picture == nil || frame.JPEG == nil {
				t.Fatalf("got no picture or no JPEG: %v", frame.Err)
			}
			select {
			case <-source.Pages():
				t.Fatal("a second page came while the first was in use")
			case <-time.After(3 * time.Second):
			}
			frame.Done()
		}
	})
}
