package main

import (
	"context"
	"fmt"

	"vachak/firmware/internal/cli"
	"vachak/pipeline"
	"vachak/speech"
)

type readCommand struct {
	Lang         string `required:"" enum:"gu,ne,hi,en" help:"gu, ne or hi; en for Western digits."`
	Digits       bool   `help:"The pages hold numerals only."`
	JSON         bool   `help:"Print one JSON object for each input."`
	Speak        bool   `help:"Say the text aloud."`
	WAV          string `placeholder:"FILE" help:"Write the speech to a WAV file."`
	DigitByDigit bool   `help:"Say 45 as \"four five\"."`
	Stages       string `placeholder:"DIR" help:"Write a picture of each stage into this folder."`
	Model        string `placeholder:"FILE" help:"A model file, such as one from train, to name numerals and separate letters."`
	profileFlags
	Images []string `arg:"" name:"image" help:"JPEG, PNG, TIFF, WebP, BMP or PDF files."`
}

// options loads the model and the profile, once for all the pages.
func (c *readCommand) options() (options pipeline.Options, err error) {
	options = pipeline.Options{Lang: c.Lang, Digits: c.Digits}
	options.Profile, err = c.load()
	if err != nil || c.Model == "" {
		return options, err
	}
	if options.Model, err = pipeline.LoadModel(c.Model); err != nil {
		return options, err
	}
	if err := options.Model.Check(c.Lang); err != nil {
		return options, fmt.Errorf("model %s: %w", c.Model, err)
	}
	return options, nil
}

func (c *readCommand) Run(ctx context.Context, std cli.Streams) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	announcer := cli.NewAnnouncer(speech.Wording{Lang: c.Lang, DigitByDigit: c.DigitByDigit}, c.Speak)
	defer announcer.Close()
	run := cli.Batch{Out: std.Out, Log: std.Log, JSON: c.JSON, Label: "==> %s <==\n"}
	failed, err := run.ReadPages(ctx, c.Images, options, c.Stages, announcer)
	if err == nil {
		err = announcer.Finish(ctx, c.WAV, std.Log)
	}
	return cli.Outcome(failed, err)
}
