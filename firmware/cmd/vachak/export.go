package main

import (
	"context"
	"errors"

	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/workbook"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
)

type exportCommand struct {
	Exam string `placeholder:"NAME" help:"The exam to export. It is needed only if there are several."`
	XLSX string `name:"xlsx" placeholder:"FILE" help:"Write the exam as a workbook."`
	CSV  string `placeholder:"FILE" help:"Write the exam as CSV."`
	JSON bool   `help:"Print the exam as JSON."`
	List bool   `help:"List the exams, and how far each has got."`

	Text     string `placeholder:"DIR" help:"Write each scan of text as a file in this folder."`
	Pictures bool   `help:"With --text, copy each scan's picture too."`
	From     int64  `placeholder:"N" help:"With --text, the first scan number."`
	To       int64  `placeholder:"N" help:"With --text, the last scan number."`

	Station stationData `embed:""`
}

func (c exportCommand) files() workbook.Files {
	return workbook.Files{workbook.XLSX: c.XLSX, workbook.CSV: c.CSV}
}

func (c exportCommand) Validate() error {
	ofExam, ofText := c.files().Wanted() || c.JSON, c.Text != ""
	switch {
	case !ofExam && !ofText && !c.List:
		return errors.New("say what to write: --xlsx, --csv or --json for an exam, --list for their names, or --text")
	case ofExam && ofText, c.List && (ofExam || ofText), c.Exam != "" && !ofExam:
		return errors.New("an exam, --list and --text are exported one at a time")
	case !ofText && (c.Pictures || c.From != 0 || c.To != 0):
		return errors.New("--pictures, --from and --to go with --text")
	case c.From < 0 || c.To < 0 || c.To > 0 && c.To < c.From:
		return errors.New("--from and --to must be scan numbers, the smaller first")
	}
	return nil
}

func (c exportCommand) Run(ctx context.Context, std cli.Streams) error {
	return c.Station.use(func(_ settings.Settings, data *store.Store) error {
		switch {
		case c.List:
			return cli.ListExams(exam.NewStore(data), std)
		case c.Text != "":
			return cli.ExportScans(ctx, data, store.TextExport{Dir: c.Text, From: c.From, To: c.To, Pictures: c.Pictures}, std)
		}
		return cli.ExportExam(exam.NewStore(data), c.Exam, c.files(), c.JSON, std)
	})
}
