package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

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

func (c *teachPrintCommand) Run(std streams) error {
	pdf, err := grid.Print(c.Lang, c.As)
	if err != nil {
		return err
	}
	return writeNew(std, c.Out, pdf, c.Force)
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

// lesson is what one file taught.
type lesson struct {
	Examples int      `json:"examples"`
	Skipped  []string `json:"skipped"`
	Odd      []string `json:"odd"`
}

func (l lesson) String() string {
	text := fmt.Sprintf("%d examples added", l.Examples)
	if len(l.Skipped) > 0 {
		text += "; left out as hidden or scribbled over: " + strings.Join(l.Skipped, " ")
	}
	if len(l.Odd) > 0 {
		text += "; check these rows, which read as something else: " + strings.Join(l.Odd, " ")
	}
	return text
}

func (c *teachReadCommand) Run(ctx context.Context, std streams) error {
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
	run := cli.Batch{Out: std.out, Log: std.err, JSON: c.JSON, Label: "%s\t"}
	return outcome(run.Run(ctx, c.Images, func(path string) (cli.Result, error) { return teachFile(ctx, path, save) }))
}

// teachFile fails only if no page of the file could be used.
func teachFile(ctx context.Context, path string, save func(grid.Filled) error) (cli.Result, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return cli.Result{}, err
	}
	taught := lesson{Skipped: []string{}, Odd: []string{}}
	var unused error
	for index := range document.Len() {
		var page grid.Filled
		photo, err := document.Page(ctx, index)
		if err == nil {
			page, err = grid.Read(ctx, photo)
		}
		if err == nil {
			err = save(page)
		}
		switch {
		case err == nil:
			taught = lesson{taught.Examples + len(page.Examples), append(taught.Skipped, page.Skipped...), append(taught.Odd, page.Odd...)}
		case document.Len() == 1:
			unused = err
		default:
			unused = errors.Join(unused, fmt.Errorf("page %d: %w", index+1, err))
		}
	}
	if taught.Examples == 0 {
		return cli.Result{}, unused
	}
	return cli.Result{Text: taught.String(), Fields: taught, Shortfall: unused}, nil
}
