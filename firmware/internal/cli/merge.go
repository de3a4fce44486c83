package cli

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/store"
)

// Merge joins the exams of many data folders, or only the one that is named, in one folder. It goes on past
// a folder that fails, and ends with the conflicts.
func Merge(ctx context.Context, into string, folders []string, examName string, std Streams) error {
	data := store.NewWriter(into)
	defer data.Close()
	if err := data.Check(); err != nil {
		return err
	}
	job := mergeJob{folder: into, examName: examName, std: std, into: exam.NewStore(data), merged: map[string]*exam.Exam{}}
	for _, folder := range folders {
		job.complain(job.mergeFolder(ctx, folder))
	}
	for _, name := range slices.Sorted(maps.Keys(job.merged)) {
		job.complain(listConflicts(job.merged[name], std))
	}
	return Outcome(job.failed, nil)
}

type mergeJob struct {
	folder   string // that is merged into
	examName string // empty for all
	std      Streams
	into     *exam.Store
	merged   map[string]*exam.Exam
	failed   int
}

func (j *mergeJob) complain(err error) {
	if err != nil {
		j.failed++
		fmt.Fprintf(j.std.Log, "vachak: %v\n", err)
	}
}

func (j *mergeJob) mergeFolder(ctx context.Context, folder string) error {
	here, _ := os.Stat(j.folder)
	if there, err := os.Stat(folder); err == nil && os.SameFile(here, there) {
		return fmt.Errorf("%s is the folder being merged into", folder)
	}
	data := store.NewReader(folder)
	defer data.Close()
	exams, err := exam.NewStore(data).List()
	if err != nil {
		return err
	}
	exams = slices.DeleteFunc(exams, func(e *exam.Exam) bool { return j.examName != "" && !e.IsNamed(j.examName) })
	if len(exams) == 0 {
		return fmt.Errorf("%s has no such exam to merge", folder)
	}
	for _, from := range slices.Backward(exams) {
		merged, err := j.into.Merge(ctx, from, filepath.Clean(folder))
		for _, warning := range merged.Warnings {
			fmt.Fprintf(j.std.Out, "%s: %s: warning: %s\n", folder, from.Name, warning)
		}
		if err != nil {
			j.complain(fmt.Errorf("%s: %s: not merged: %w", folder, from.Name, err))
			continue
		}
		j.merged[merged.Into.Name] = merged.Into
		fmt.Fprintf(j.std.Out, "%s: %s: %d sheets added, %d updated\n", folder, from.Name, merged.Added, merged.Updated)
	}
	return nil
}

func listConflicts(e *exam.Exam, std Streams) error {
	conflicts, err := e.Conflicts()
	for _, sheet := range conflicts {
		for _, problem := range sheet.Problems {
			fmt.Fprintf(std.Out, "%s: conflict: sheet %d (%s): %s\n", e.Name, sheet.Number, sheet.Whence(), problem.Text)
		}
	}
	return err
}
