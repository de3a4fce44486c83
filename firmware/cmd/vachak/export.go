package main

import (
	"context"
	"errors"
	"fmt"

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

func (c exportCommand) Run(ctx context.Context, std streams) error {
	return c.Station.use(func(_ settings.Settings, data *store.Store) error {
		switch {
		case c.List:
			return listExams(exam.NewStore(data), std)
		case c.Text != "":
			return exportScans(ctx, data, store.TextExport{Dir: c.Text, From: c.From, To: c.To, Pictures: c.Pictures}, std)
		}
		return c.exportExam(exam.NewStore(data), std)
	})
}

func listExams(exams *exam.Store, std streams) error {
	all, err := exams.List()
	for _, e := range all {
		counts, err := e.Counts()
		if err != nil {
			return err
		}
		fmt.Fprintf(std.out, "%s\t%s\n", e.Name, counts)
	}
	return err
}

func (c exportCommand) exportExam(exams *exam.Store, std streams) error {
	e, err := exams.Choose(c.Exam)
	if err != nil {
		return err
	}
	if err := c.files().Check(""); err != nil {
		return err
	}
	if c.JSON {
		if err := workbook.Export(std.out, e, workbook.JSON); err != nil {
			return err
		}
	}
	return saveExam(e, c.files(), std)
}

// saveExam ends with the counts, so that a workbook with unchecked rows is not taken for finished.
func saveExam(e *exam.Exam, files workbook.Files, std streams) error {
	if err := files.Save(e); err != nil {
		return err
	}
	counts, err := e.Counts()
	if err == nil {
		fmt.Fprintf(std.err, "%s: %s\n", e.Name, counts)
	}
	return err
}

func exportScans(ctx context.Context, scans *store.Store, export store.TextExport, std streams) error {
	var skipped error
	export.Report = func(path string, problem error) {
		if problem != nil {
			fmt.Fprintf(std.err, "vachak: %s: %v\n", path, problem)
			skipped = errReported
			return
		}
		fmt.Fprintln(std.out, path)
	}
	pruned := 0
	export.Pruned = func(int64) { pruned++ }
	count, err := scans.ExportText(ctx, export)
	if pruned > 0 {
		fmt.Fprintf(std.err, "vachak: scans with text alone, since their pictures are no longer kept: %d\n", pruned)
	}
	if err != nil {
		return err
	}
	if count == 0 {
		fmt.Fprintf(std.err, "vachak: no scans to export from %s\n", scans.Path(""))
	}
	return skipped
}
