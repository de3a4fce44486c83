package station

import (
	"context"

	"vachak/firmware/internal/station/panics"
	"vachak/pipeline"
	"vachak/pipeline/sample"
)

// Numerals send a page through both readers, so reading a few loads every model of their language.
var warmingText = map[string]string{"gu": "૪૫", "ne": "४५", "hi": "४५", "en": "45"}

// warmUp prepares for the next scan, once the listener has finished choosing what that is.
func (s *Station) warmUp(ctx context.Context) {
	next := s.nextTask()
	if !s.WarmUp || s.warmed == next || s.focus.isOffPage() || !s.started {
		return
	}
	s.warmed = next
	s.Voice.Warm(s.narrator.Wording())
	go s.loadModels(ctx, next)
}

// loadModels loads a task's models and puts the profile's pictures through them, so that the first scan
// is as quick as the rest. It ignores faults, since a scan meets them again.
func (p *Parts) loadModels(ctx context.Context, next task) {
	_ = panics.Catch(func() error {
		if next.mode == marksMode {
			e, err := next.exam.Exam()
			if err == nil {
				_, err = pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: e.Numerals, As: "mark", Profile: p.Learner.Profile()})
			}
			return err
		}
		page, err := sample.Photo(warmingText[next.lang], 1)
		if err == nil {
			_, err = p.Read(ctx, page, pipeline.Options{Lang: next.lang, Digits: next.mode == digitsMode})
		}
		return err
	})
}
