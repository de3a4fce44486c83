package station

import (
	"image"
	"math/rand/v2"
	"testing"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/panel"
	"vachak/pipeline"
	"vachak/speech"
)

// noisyView is a synthetic photo of one grey level, with a sensor's noise, and a sheet of another on it.
func noisyView(desk, sheet float64) camera.Frame {
	picture, rng := image.NewGray(image.Rect(0, 0, 320, 240)), rand.New(rand.NewPCG(1, 0))
	for i := range picture.Pix {
		level := desk
		if image.Pt(i%320, i/320).In(image.Rect(60, 40, 260, 200)) {
			level = sheet
		}
		picture.Pix[i] = uint8(max(0, level+3*rng.NormFloat64()))
	}
	return camera.Frame{Picture: picture, Name: "camera"}
}

func TestHandsFreeTellsADarkDeskFromAPageInTheDark(t *testing.T) {
	for _, mode := range []string{"digits", "marks"} {
		withRig(t, func(_ *rig, p *Parts) { p.Config, p.Aim = examSettings(t, mode, "Maths"), pipeline.Aim }, func(r *rig) {
			r.says("")
			r.lay("", pipeline.ErrTooDark)
			for _, level := range []float64{0x20, 0x29} {
				r.pages <- noisyView(level, level)
				r.hears()
			}
			for _, unlit := range []camera.Frame{noisyView(10, 30), noisyView(3, 3)} {
				r.pages <- unlit
				r.hears(inEnglish(speech.TooDark))
			}
		})
	}
}

func TestAPageThatIsPutBackOnADarkDeskIsReadAgain(t *testing.T) {
	withRig(t, func(_ *rig, p *Parts) { p.Aim = pipeline.Aim }, func(r *rig) {
		r.hears(speech.Ready)
		for range 2 {
			r.lay("१\n२", nil)
			r.pages <- noisyView(0x20, 200)
			time.Sleep(midLine(1))
			r.lay("", pipeline.ErrTooDark)
			r.pages <- noisyView(0x20, 0x20)
			r.hears(speech.NewPage, "१", "२", speech.EndOfPage, speech.Saved)
			r.shows(panel.Lights{Ready: panel.On})
		}
	})
}
