package station

import (
	"context"

	"vachak/firmware/internal/learning"
	"vachak/pipeline"
	"vachak/pipeline/sample"
)

// Numerals send a page through both readers, so reading a few loads every model of their language.
var warmingText = map[string]string{"gu": "૪૫", "ne": "४५", "hi": "४५", "en": "45"}

// task is what the next scan will be.
type task struct {
	mode mode
	lang string
	desk *desk
}

// warmUp prepares for the next scan, once the listener has finished choosing what that is.
func (s *Station) warmUp(ctx context.Context) {
	next := task{s.mode.in(s.wording.Lang), s.wording.Lang, s.desk}
	if s.warm == nil || s.warmed == next || s.focus.isAway() || !s.started {
		return
	}
	s.warmed = next
	s.Voice.Warm(s.wording)
	go s.warm(ctx, next)
}

// warmer loads a task's models and puts the profile's pictures through them, so that the first scan is
// as quick as the rest. A scan meets any fault again.
func warmer(read ReadFunc, learner *learning.Learner) func(context.Context, task) {
	return func(ctx context.Context, next task) {
		_ = guarded(func() error {
			if next.mode == marksMode {
				e, _, err := next.desk.open()
				if err == nil {
					_, err = pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: e.Numerals, As: "mark", Profile: learner.Profile()})
				}
				return err
			}
			page, err := sample.Photo(warmingText[next.lang], 1)
			if err == nil {
				_, err = read(ctx, page, pipeline.Options{Lang: next.lang, Digits: next.mode == digitsMode})
			}
			return err
		})
	}
}
