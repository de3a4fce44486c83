package station

import (
	"context"
	"fmt"
	"image"
	"log"

	"vachak/firmware/internal/learning"
	"vachak/firmware/internal/settings"
	"vachak/pipeline"
)

func newLearner(config settings.Settings, logger *log.Logger) *learning.Learner {
	return &learning.Learner{Profiles: config.Profiles(), Name: config.Learning.Profile, Corrections: config.Learning.Corrections, Log: logger}
}

// adapted gives each reading the profile as it then is, and the model of the settings in the languages that it can read.
func adapted(read ReadFunc, config settings.Settings, learner *learning.Learner) (ReadFunc, error) {
	var model *pipeline.Model
	if config.Scan.Model != "" {
		var err error
		if model, err = pipeline.LoadModel(config.Scan.Model); err == nil {
			err = model.Check(config.Language)
		}
		if err != nil {
			return nil, fmt.Errorf("scan.model: %w", err)
		}
	}
	return func(ctx context.Context, picture image.Image, options pipeline.Options) (pipeline.Page, error) {
		if options.Profile = learner.Profile(); model != nil && model.Check(options.Lang) == nil {
			options.Model = model
		}
		return read(ctx, picture, options)
	}, nil
}

// studyAhead puts the profile's pictures through the network, so that the first scan need not wait for that.
func (s *station) studyAhead() {
	options := pipeline.ClassifierOptions{Lang: s.wording.Lang, As: "digit", Profile: s.learner.Profile()}
	if options.Profile.Len() == 0 {
		return
	}
	if s.mode == marksMode {
		e, _, err := s.desk.open()
		if err != nil {
			return
		}
		options.Lang, options.As = e.Numerals, "mark"
	}
	go func() { _, _ = pipeline.NewClassifier(options) }() // a scan meets any fault again
}
