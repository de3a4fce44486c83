package doctor

import (
	"bytes"
	"image"
	"image/draw"
	"image/jpeg"
	"math/rand/v2"
	"testing"
	"time"

	"gocv.io/x/gocv"

	"vachak/pipeline/sample"
)

// photo is a synthetic page with a blur of some pixels, a gain, and the grain of a sensor.
func photo(t *testing.T, text string, blur, gain float64) *image.RGBA {
	page, err := sample.Photo(text, 1)
	must(t, err)
	if blur > 0 {
		mat, err := gocv.ImageToMatRGB(page)
		must(t, err)
		defer mat.Close()
		must(t, gocv.GaussianBlur(mat, &mat, image.Point{}, blur, blur, gocv.BorderReplicate))
		page, err = mat.ToImage()
		must(t, err)
	}
	picture, random := image.NewRGBA(page.Bounds()), rand.New(rand.NewPCG(1, 1))
	draw.Draw(picture, picture.Rect, page, picture.Rect.Min, draw.Src)
	for i, level := range picture.Pix {
		if i%4 != 3 {
			picture.Pix[i] = uint8(min(max(gain*float64(level)+2*random.NormFloat64(), 0), 255))
		}
	}
	return picture
}

const written = "૪૫ ૧૨ ૭૮\n૩૦ ૬૯ ૨૧"

func TestLightAndFocusAreJudged(t *testing.T) {
	for name, c := range map[string]struct {
		text         string
		blur, gain   float64
		light, focus Status
	}{
		"sharp": {written, 0, 1, OK, OK}, "soft": {written, 2, 1, OK, Warning}, "blurred": {written, 7, 1, OK, Failed},
		"dim": {written, 0, 0.4, Warning, OK}, "dark": {written, 0, 0.03, Failed, Skipped}, "glaring": {written, 0, 1.7, Warning, OK},
		"blank": {"", 0, 1, OK, Skipped},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t).set("", "")
			r.checkPicture(t.Context(), photo(t, c.text, c.blur, c.gain))
			r.want("light", c.light)
			r.want("focus", c.focus)
		})
	}
}

func TestAFrameIsTakenFromTheStationsCamera(t *testing.T) {
	r := newRig(t).set("camera = {source = 'pi', width = 640, height = 480}", "")
	var frame bytes.Buffer
	must(t, jpeg.Encode(&frame, image.NewGray(image.Rect(0, 0, 320, 240)), nil))
	r.program("rpicam-vid", "while cat "+r.write("frame.jpg", frame.String())+"; do sleep 0.02; done")
	r.checkCamera(t.Context())
	r.want("camera", Warning, "320x240, the nearest that it has to 640x480")
	r.want("light", Failed, "too dark")
}

func TestABrokenOrStalledCameraIsNamed(t *testing.T) {
	r := newRig(t).set("camera.source = 'pi'", "")
	r.program("rpicam-vid", "echo 'no cameras available' >&2")
	r.checkCamera(t.Context())
	r.want("camera", Failed, "no cameras available", "cable")
	r.want("focus", Skipped)

	r.program("rpicam-vid", "exec sleep 600")
	r.Patience = 100 * time.Millisecond
	r.checkCamera(t.Context())
	r.want("camera", Failed, "no frame arrived")
}
