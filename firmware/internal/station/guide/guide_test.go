package guide

import (
	"testing"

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
