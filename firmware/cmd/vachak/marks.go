package main

import (
	"context"
	"errors"

	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/exam/workbook"
	"vachak/pipeline/marks"
)

type marksCommand struct {
	Form   string `placeholder:"FORM.toml" help:"The form that the covers are printed with. Without it, the table is found by itself."`
	Lang   string `default:"en" enum:"gu,ne,hi,en" help:"The numerals, when there is no form: en, gu, ne or hi."`
	JSON   bool   `help:"Print one JSON object for each input."`
	XLSX   string `name:"xlsx" placeholder:"FILE" help:"Write all the covers as a workbook."`
	CSV    string `placeholder:"FILE" help:"Write all the covers as CSV."`
	Roster string `placeholder:"FILE" help:"Check the ids against this list of candidates, in CSV or xlsx."`
	Stages string `placeholder:"DIR" help:"Write a picture of each stage into this folder."`
	profileFlags
	Images []string `arg:"" name:"image" help:"JPEG, PNG, TIFF, WebP, BMP or PDF files; each page is one cover."`
}

func (c *marksCommand) reader() (*marks.Reader, error) {
	if c.Form == "" {
		return marks.NewFormlessReader(c.Lang)
	}
	return marks.NewReader(c.Form)
}

func (c *marksCommand) Run(ctx context.Context, std streams) error {
	reader, err := c.reader()
	if err != nil {
		return err
	}
	writer, err := c.load()
	if err != nil {
		return err
	}
	reader = reader.WithProfile(writer)
	tally, err := cli.NewTally(reader.Form(), c.Roster, workbook.Files{workbook.XLSX: c.XLSX, workbook.CSV: c.CSV}, std.err)
	if err != nil {
		return err
	}
	run := cli.Batch{Out: std.out, Log: std.err, JSON: c.JSON, Label: "==> %s <==\n"}
	index := 0
	failed, err := run.Run(ctx, c.Images, func(path string) (cli.Result, error) {
		stages := cli.NewStages(c.Stages, path, index, len(c.Images))
		index++
		covers, err := cli.ReadCovers(ctx, path, reader, stages.Writer())
		if err = tally.Add(path, covers, err); err != nil {
			return cli.Result{}, err
		}
		result := covers.Result()
		result.Shortfall = errors.Join(result.Shortfall, stages.Err())
		return result, nil
	})
	return outcome(failed, tally.Finish(err))
}
