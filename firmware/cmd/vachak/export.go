package main

import (
	"context"
	"errors"
	"fmt"

	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
)

type exportCommand struct {
	Text     string `required:"" placeholder:"DIR" help:"Write each scan as a text file in this folder."`
	Pictures bool   `help:"Copy each scan's picture too."`
	From     int64  `placeholder:"N" help:"The first scan number to export."`
	To       int64  `placeholder:"N" help:"The last scan number to export."`
	Config   string `xor:"data" placeholder:"FILE" help:"The station's settings file, as given to run."`
	Data     string `xor:"data" placeholder:"DIR" help:"The station's data folder, in place of its settings."`
}

func (c exportCommand) Validate() error {
	if c.From < 0 || c.To < 0 || c.To > 0 && c.To < c.From {
		return errors.New("--from and --to must be scan numbers, the smaller first")
	}
	return nil
}

func (c exportCommand) Run(ctx context.Context, std streams) error {
	if c.Data == "" {
		config, err := settings.Load(c.Config)
		if err != nil {
			return err
		}
		c.Data = config.Storage.Folder
	}
	scans := store.NewReader(c.Data)
	defer scans.Close()
	var skipped error
	report := func(path string, problem error) {
		if problem != nil {
			fmt.Fprintf(std.err, "vachak: %s: %v\n", path, problem)
			skipped = errReported
			return
		}
		fmt.Fprintln(std.out, path)
	}
	count, err := scans.ExportText(ctx, store.TextExport{Dir: c.Text, From: c.From, To: c.To, Pictures: c.Pictures, Report: report})
	if err != nil {
		return err
	}
	if count == 0 {
		fmt.Fprintf(std.err, "vachak: no scans to export from %s\n", c.Data)
	}
	return skipped
}
