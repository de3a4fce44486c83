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
