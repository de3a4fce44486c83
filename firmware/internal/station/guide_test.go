package station

import (
	"testing"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/pipeline"
	"vachak/speech"
)

var (
	noPage = pipeline.Framing{Problem: pipeline.ErrNoPage}
	inView = pipeline.Framing{}
	topCut = pipeline.Framing{Top: true}
)

func withGuide(t *testing.T, test func(*rig)) {
	withRig(t, func(r *rig, s *Station) { s.Preview, s.guide.on, r.framing = rigCamera{r}, true, noPage }, func(r *rig) {
		r.hears(speech.Ready, speech.NoPage)
		test(r)
	})
}

func (r *rig) show(framing pipeline.Framing) { r.set(func() { r.framing = framing }) }

func TestDirectionsAreFromTheListenersSeat(t *testing.T) {
	for _, c := range []struct {
		cameraTop string
		framing   pipeline.Framing
		want      speech.Prompt
	}{
		{"far", topCut, speech.MoveNearer},
		{"far", pipeline.Framing{Left: true}, speech.MoveRight},
		{"near", topCut, speech.MoveAway},
		{"near", pipeline.Framing{Left: true}, speech.MoveLeft},
		{"right", topCut, speech.MoveLeft},
		{"right", pipeline.Framing{Right: true}, speech.MoveAway},
		{"left", topCut, speech.MoveRight},
		{"left", pipeline.Framing{Right: true}, speech.MoveNearer},
		{"far", pipeline.Framing{Left: true, Right: true}, speech.TooLarge},
		{"far", pipeline.Framing{Problem: pipeline.ErrTooDark}, speech.TooDark},
	} {
		if got := adviceFor(c.framing, c.cameraTop); got != c.want {
			t.Errorf("top at the %s side, %+v: %s, want %s", c.cameraTop, c.framing, got, c.want)
		}
	}
}

func TestTheGuideIsNotChatty(t *testing.T) {
	withGuide(t, func(r *rig) {
		r.show(topCut)
		time.Sleep(time.Minute)
		r.hears(speech.MoveNearer, speech.MoveNearer, speech.MoveNearer)
		r.show(inView)
		r.hears(speech.InView)
		r.show(topCut) // a passing hand
		time.Sleep(lookEvery)
		r.show(inView)
		r.hears()
		r.show(noPage)
		time.Sleep(goneAway)
		r.show(pipeline.Framing{Problem: pipeline.ErrTooDark})
		r.hears()

		for i := range 10 * mostAdvice {
			r.show(pipeline.Framing{Left: i%2 == 0})
			time.Sleep(3 * time.Second)
		}
		r.set(func() {
			if len(r.heard) != mostAdvice {
				r.t.Errorf("a view that never settles was spoken of %d times", len(r.heard))
			}
		})
	})
}

func TestAPressScansAPageThatIsCutOffAndTheGuideWaitsForTheReading(t *testing.T) {
	withGuide(t, func(r *rig) {
		r.show(topCut)
		r.scan("१\n२")
		r.hears(speech.MoveNearer, speech.CutOff, "१", "२", speech.EndOfPage, speech.Saved)
		r.shows(panel.Lights{Ready: panel.On, Check: checkDoubt})
		r.press(panel.Repeat, panel.Short)
		r.show(inView)
		r.hears(speech.CutOff, "१", "२", speech.EndOfPage, speech.InView)
		r.scan("३")
		r.hears("३", speech.EndOfPage, speech.Saved)

		r.openMenuAt(onGuidance)
		r.press(panel.Next, panel.Short)
		r.show(topCut)
		time.Sleep(menuPatience)
		r.hears(speech.GuideOff, speech.MenuClosed)
	})
}
