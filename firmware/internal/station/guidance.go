package station

// The guide is given looks at the live view, and speaks only into a silence.

import (
	"context"
	"image"

	"vachak/firmware/internal/station/guide"
	"vachak/firmware/internal/station/panics"
	"vachak/speech"
)

func (s *Station) wantsLook() bool {
	return s.Preview != nil && s.guide.On() && s.looking == nil && s.started && !s.isScanning() &&
		s.mode != marksMode && s.faults.camera == nil
}

// startLook closes its channel with no look if the camera fails, which says so by itself.
func (s *Station) startLook(ctx context.Context) {
	done := make(chan guide.Look, 1)
	s.looking = done
	s.background.Go(func() {
		defer close(done)
		if picture, err := s.Preview.Preview(ctx); err == nil {
			if advice := s.adviceOn(picture); advice != "" {
				done <- guide.NewLook(picture, advice)
			}
		}
	})
}

func (s *Station) finishLook(look guide.Look, ok bool) {
	s.looking = nil
	if !ok || !s.wantsLook() {
		return
	}
	s.guide.See(look)
	if !s.isIdle() {
		return
	}
	if advice := s.guide.Next(s.narrator.Silence()); advice != "" {
		s.narrator.Announce(advice)
	}
}

// adviceOn is empty if Aim panics, since a page can be read without advice.
func (p *Parts) adviceOn(picture image.Image) (advice speech.Prompt) {
	_ = panics.Catch(func() error {
		advice = guide.Advice(p.Aim(picture), p.Config.Camera.Top)
		return nil
	})
	return advice
}
