package station

import (
	"testing"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/station/guide"
	"vachak/pipeline"
	"vachak/speech"
)

var (
	noPage = pipeline.Framing{Problem: pipeline.ErrNoPage}
	inView = pipeline.Framing{}
	topCut = pipeline.Framing{Top: true}
)

func withGuide(t *testing.T, test func(*rig)) {
	withRig(t, func(r *rig, p *Parts) { p.Preview, p.Config.Scan.Guidance, r.framing = rigCamera{r}, true, noPage }, func(r *rig) {
		r.hears(speech.Ready, speech.NoPage)
		test(r)
	})
}

func (r *rig) show(framing pipeline.Framing) { r.set(func() { r.framing = framing }) }

func TestTheGuideIsNotChatty(t *testing.T) {
	const goneAway, mostAdvice = 5 * time.Minute, 20
	withGuide(t, func(r *rig) {
		r.show(topCut)
		time.Sleep(time.Minute)
		r.hears(speech.MoveNearer, speech.MoveNearer, speech.MoveNearer)
		r.show(inView)
		r.hears(speech.InView)
		r.show(topCut) // a passing hand
		time.Sleep(guide.LookEvery)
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
		time.Sleep(menuTimeout)
		r.hears(speech.GuideOff, speech.MenuClosed)
	})
}
