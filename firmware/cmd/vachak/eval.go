package main

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"vachak/firmware/internal/cli"
	"vachak/pipeline"
	"vachak/pipeline/train"
)

const asText = "text"

type evalCommand struct {
	Lang   string  `required:"" enum:"gu,ne,hi,en" help:"gu, ne or hi; en for Western digits."`
	As     string  `required:"" enum:"digit,letter,syllable,any,mark,text" help:"What is labelled: glyphs of a kind that classify takes, or text, for whole pictures as read takes them."`
	Model  string  `placeholder:"FILE" help:"A model file, such as one from train, to use in place of the built-in one."`
	JSON   bool    `help:"Print one JSON object for each folder."`
	Split  string  `default:"test" enum:"test,train" help:"Which rows to use: test or train."`
	Only   string  `default:"" enum:",vowels,consonants" placeholder:"GROUP" help:"Score only the rows of vowels, or of consonants."`
	Matrix string  `placeholder:"FILE.svg" help:"Also draw the confusion matrix in this file."`
	Floor  float64 `placeholder:"PERCENT" help:"Exit with 1 if accuracy is below this. For text it is 100 less the character error."`
	profileFlags
	Folders []string `arg:"" name:"data" help:"Folders that each hold pictures and a labels.tsv."`
}

func (c *evalCommand) Validate() error {
	if c.Matrix != "" && (len(c.Folders) > 1 || !strings.EqualFold(filepath.Ext(c.Matrix), ".svg")) {
		return errors.New("--matrix takes a name that ends in .svg, and one data folder")
	}
	return nil
}

func (c *evalCommand) classifier() pipeline.ClassifierOptions {
	return pipeline.ClassifierOptions{Lang: c.Lang, As: c.As, Model: c.Model}
}

// AfterApply runs once kong has found every required flag.
func (c *evalCommand) AfterApply() error {
	if c.As != asText {
		return c.classifier().Validate()
	}
	if c.Model != "" || c.Profile != "" || c.Only != "" || c.Matrix != "" || c.Split != "test" {
		return errors.New("--model, --profile, --only, --matrix and --split are for glyphs, not --as text")
	}
	return nil
}

func (c *evalCommand) Run(ctx context.Context, std cli.Streams) error {
	writer, err := c.load()
	if err != nil {
		return err
	}
	classifier := c.classifier()
	classifier.Profile = writer
	evaluation := cli.Evaluation{Floor: c.Floor, Matrix: c.Matrix, Log: std.Log}
	run := cli.Batch{Out: std.Out, Log: std.Log, JSON: c.JSON, Label: "==> %s <==\n"}
	return cli.Outcome(run.Run(ctx, c.Folders, func(folder string) (cli.Result, error) {
		if c.As == asText {
			return evaluation.ScoreText(ctx, folder, c.Lang)
		}
		return evaluation.ScoreGlyphs(ctx, folder, train.EvalOptions{Classifier: classifier, Split: c.Split, Only: c.Only})
	}))
}
