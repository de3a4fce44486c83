package app

import (
	"context"
	"fmt"
	"image"
	"log"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/learning"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station"
	"vachak/firmware/internal/station/marking"
	"vachak/pipeline"
	"vachak/pipeline/marks"
)

func newLearner(config settings.Settings, logger *log.Logger) *learning.Learner {
	return &learning.Learner{Profiles: config.Profiles(), Name: config.Learning.Profile, Corrections: config.Learning.Corrections, Log: logger}
}

// newPageReader gives each reading the profile as it then is, and the model of the settings in the languages that it can read.
func newPageReader(read station.ReadFunc, config settings.Settings, learner *learning.Learner) (station.ReadFunc, error) {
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
		options.Profile = learner.Profile()
		if model != nil && model.Check(options.Lang) == nil {
			options.Model = model
		}
		return read(ctx, picture, options)
	}, nil
}

func newCoverReader(e *exam.Exam, learner *learning.Learner) (marking.ReadFunc, error) {
	reader, err := marks.NewFormlessReader(e.Numerals)
	if e.Form != nil {
		reader, err = marks.NewReader(e.FormPath())
	}
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, photo image.Image) (marks.Sheet, error) {
		return reader.WithProfile(learner.Profile()).Read(ctx, photo)
	}, nil
}
