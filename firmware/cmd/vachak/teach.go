package main

import (
	"context"

	"vachak/firmware/internal/cli"
	"vachak/pipeline"
	"vachak/pipeline/marks/grid"
	"vachak/pipeline/profile"
)

type teachCommand struct {
	Print teachPrintCommand `cmd:"" help:"Make a grid for a writer to fill in."`
	Read  teachReadCommand  `cmd:"" help:"Add photos of filled grids to a writer's profile, or to a data set."`
}

type teachPrintCommand struct {
	Lang  string `required:"" enum:"gu,ne,hi,en" help:"gu, ne or hi; en for Western digits."`
	As    string `default:"digit" enum:"digit,letter,mark" help:"What to ask for: digit, letter or mark."`
	Out   string `short:"o" default:"grid.pdf" placeholder:"FILE.pdf" help:"The file to write, grid.pdf by default."`
	Force bool   `help:"Replace that file if it exists."`
}

// AfterApply runs once kong has found every required flag.
func (c *teachPrintCommand) AfterApply() error {
	return pipeline.ClassifierOptions{Lang: c.Lang, As: c.As}.Validate()
}

func (c *teachPrintCommand) Run(std cli.Streams) error {
	pdf, err := grid.Print(c.Lang, c.As)
	if err != nil {
		return err
	}
	return cli.WriteNew(std, c.Out, pdf, c.Force)
}

type teachReadCommand struct {
	Writer  string      `required:"" placeholder:"NAME" help:"Who filled them in: the name of the profile."`
	Dataset string      `placeholder:"DIR" help:"Add to the data set in this folder, and to no profile."`
	Split   string      `default:"train" enum:"train,test" help:"The data set's rows: train or test."`
	JSON    bool        `help:"Print one JSON object for each input."`
	Station stationData `embed:""`
	Images  []string    `arg:"" name:"image" help:"Photos or scans; each page is one page of a grid."`
}

// AfterApply runs once kong has found every required flag.
func (c *teachReadCommand) AfterApply() error { return profile.CheckName(c.Writer) }

func (c *teachReadCommand) Run(ctx context.Context, std cli.Streams) error {
	save := func(page grid.Filled) error { return page.SaveTo(c.Dataset, c.Writer, c.Split) }
	if c.Dataset == "" {
		profiles, err := c.Station.profiles()
		if err != nil {
			return err
		}
		save = func(page grid.Filled) error {
			_, err := profiles.Add(c.Writer, page.Examples...)
			return err
		}
	}
	run := cli.Batch{Out: std.Out, Log: std.Log, JSON: c.JSON, Label: "%s\t"}
	return cli.Outcome(run.Run(ctx, c.Images, func(path string) (cli.Result, error) { return cli.TeachFile(ctx, path, save) }))
}
