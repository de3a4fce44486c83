package main

import (
	"context"

	"vachak/firmware/internal/cli"
	"vachak/pipeline"
)

// classifierFlags are shared by the commands that look at one glyph at a time.
type classifierFlags struct {
	Lang  string `required:"" enum:"gu,ne,hi,en" help:"gu, ne or hi; en for Western digits."`
	As    string `required:"" enum:"digit,letter,syllable,any,mark" help:"What each picture holds: digit, letter, syllable, any (a digit or a letter), or mark (a cell of a marks table)."`
	Model string `placeholder:"FILE" help:"A model file, such as one from train, to use in place of the built-in one."`
	JSON  bool   `help:"Print one JSON object for each input."`
}

func (f classifierFlags) options() pipeline.ClassifierOptions {
	return pipeline.ClassifierOptions{Lang: f.Lang, As: f.As, Model: f.Model}
}

// AfterApply runs once kong has found every required flag.
func (f classifierFlags) AfterApply() error { return f.options().Validate() }

type classifyCommand struct {
	classifierFlags
	profileFlags
	Images []string `arg:"" name:"image" help:"Pictures of one glyph or cell each, as cropped from a photo."`
}

func (c *classifyCommand) Run(ctx context.Context, std cli.Streams) error {
	writer, err := c.load()
	if err != nil {
		return err
	}
	options := c.options()
	options.Profile = writer
	classifier, err := pipeline.NewClassifier(options)
	if err != nil {
		return err
	}
	run := cli.Batch{Out: std.Out, Log: std.Log, JSON: c.JSON, Label: "%s\t"}
	return cli.Outcome(run.Run(ctx, c.Images, func(path string) (cli.Result, error) {
		return cli.ClassifyFile(ctx, path, classifier)
	}))
}
