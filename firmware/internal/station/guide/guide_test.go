package guide

import (
	"image"
	"testing"
	"testing/synctest"
	"time"

	"vachak/pipeline"
	"vachak/speech"
)

var topCut = pipeline.Framing{Top: true}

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
		if got := Advice(c.framing, c.cameraTop); got != c.want {
			t.Errorf("top at the %s side, %+v: %s, want %s", c.cameraTop, c.framing, got, c.want)
		}
	}
}

var dark, light = plain(0), plain(255)

func plain(level uint8) image.Image {
	return &image.Gray{Pix: []uint8{level}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)}
}

func withGuide(t *testing.T, test func(*testing.T, *Guide)) {
	synctest.Test(t, func(t *testing.T) {
		var g Guide
		g.Switch(true)
		g.Attend()
		test(t, &g)
	})
}

// hold shows the guide one view for long enough to be steady.
func hold(g *Guide, picture image.Image, advice speech.Prompt) {
	for range steadyLooks {
		g.See(NewLook(picture, advice))
	}
}

func wantNext(t *testing.T, g *Guide, silence time.Duration, want speech.Prompt) {
	t.Helper()
	if got := g.Next(silence); got != want {
		t.Errorf("after %v of silence: %q, want %q", silence, got, want)
	}
}

func TestADirectionIsRepeatedTwiceAndAgainIfThePageMoves(t *testing.T) {
	withGuide(t, func(t *testing.T, g *Guide) {
		g.See(NewLook(dark, speech.MoveLeft))
		wantNext(t, g, time.Hour, "")
		hold(g, dark, speech.MoveLeft)
		wantNext(t, g, 0, speech.MoveLeft)
		wantNext(t, g, urgeAfter, "")
		for range mostReminders {
			wantNext(t, g, remindAfter, speech.MoveLeft)
		}
		wantNext(t, g, time.Hour, "")
		hold(g, light, speech.MoveLeft)
		wantNext(t, g, 0, "")
		wantNext(t, g, urgeAfter, speech.MoveLeft)
	})
}

func TestWhatTheListenerKnowsOrNobodyHearsIsNotSaid(t *testing.T) {
	withGuide(t, func(t *testing.T, g *Guide) {
		hold(g, dark, speech.InView)
		wantNext(t, g, 0, speech.InView)
		wantNext(t, g, time.Hour, "")
		hold(g, dark, speech.NoPage)
		wantNext(t, g, time.Hour, "")
		time.Sleep(absentAfter)
		hold(g, dark, speech.TooDark)
		wantNext(t, g, time.Hour, "")
	})
}

func TestAPageThatIsReadClippedIsRemarkedOnOnce(t *testing.T) {
	withGuide(t, func(t *testing.T, g *Guide) {
		hold(g, dark, speech.MoveLeft)
		if first, second := g.PageRead(speech.MoveLeft), g.PageRead(speech.MoveLeft); !first || second {
			t.Errorf("told the first time: %v, the second: %v", first, second)
		}
		wantNext(t, g, time.Hour, "")
		g.Switch(false)
		if g.PageRead(speech.MoveRight) {
			t.Error("a guide that is off has its say")
		}
	})
}
