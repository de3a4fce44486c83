package main

import (
	"context"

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

func (c *marksCommand) Run(ctx context.Context, std cli.Streams) error {
	reader, err := c.reader()
	if err != nil {
		return err
	}
	writer, err := c.load()
	if err != nil {
		return err
	}
	reader = reader.WithProfile(writer)
	tally, err := cli.NewTally(reader.Form(), c.Roster, workbook.Files{workbook.XLSX: c.XLSX, workbook.CSV: c.CSV}, std.Log)
	if err != nil {
		return err
	}
	run := cli.Batch{Out: std.Out, Log: std.Log, JSON: c.JSON, Label: "==> %s <==\n"}
	failed, err := run.ReadMarks(ctx, c.Images, reader, c.Stages, tally)
	return cli.Outcome(failed, tally.Finish(err))
}
