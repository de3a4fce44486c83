package cli

import (
	"context"
	"fmt"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/workbook"
	"vachak/firmware/internal/store"
)

// ListExams prints each exam with its counts.
func ListExams(exams *exam.Store, std Streams) error {
	all, err := exams.List()
	for _, e := range all {
		counts, err := e.Counts()
		if err != nil {
			return err
		}
		fmt.Fprintf(std.Out, "%s\t%s\n", e.Name, counts)
	}
	return err
}

// ExportExam writes the named exam, or the only one, to files, and with asJSON to the output too. It ends
// with the counts, so that a workbook with unchecked rows is not taken for finished.
func ExportExam(exams *exam.Store, name string, files workbook.Files, asJSON bool, std Streams) error {
	e, err := exams.Choose(name)
	if err != nil {
		return err
	}
	if err := files.Check(""); err != nil {
		return err
	}
	if asJSON {
		if err := workbook.Export(std.Out, e, workbook.JSON); err != nil {
			return err
		}
	}
	if err := files.Save(e); err != nil {
		return err
	}
	counts, err := e.Counts()
	if err == nil {
		fmt.Fprintf(std.Log, "%s: %s\n", e.Name, counts)
	}
	return err
}

// ExportScans prints the name of each file that it writes, and goes on past one that it must leave.
func ExportScans(ctx context.Context, scans *store.Store, export store.TextExport, std Streams) error {
	var skipped error
	export.Report = func(path string, problem error) {
		if problem != nil {
			fmt.Fprintf(std.Log, "vachak: %s: %v\n", path, problem)
			skipped = ErrReported
			return
		}
		fmt.Fprintln(std.Out, path)
	}
	pruned := 0
	export.Pruned = func(int64) { pruned++ }
	count, err := scans.ExportText(ctx, export)
	if pruned > 0 {
		fmt.Fprintf(std.Log, "vachak: scans with text alone, since their pictures are no longer kept: %d\n", pruned)
	}
	if err != nil {
		return err
	}
	if count == 0 {
		fmt.Fprintf(std.Log, "vachak: no scans to export from %s\n", scans.Path(""))
	}
	return skipped
}
