package main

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

type mergeCommand struct {
	Into    string   `required:"" placeholder:"DIR" help:"The data folder to merge into. It is made if need be."`
	Exam    string   `placeholder:"NAME" help:"Merge only this exam."`
	Folders []string `arg:"" name:"folder" help:"The stations' data folders. They are not changed."`
}

func (c mergeCommand) Run(ctx context.Context, std streams) error {
	data := store.NewWriter(c.Into)
	defer data.Close()
	if err := data.Check(); err != nil {
		return err
	}
	job := mergeJob{c, std, exam.NewStore(data), map[string]*exam.Exam{}, 0}
	for _, folder := range c.Folders {
		job.complain(job.mergeFolder(ctx, folder))
	}
	for _, name := range slices.Sorted(maps.Keys(job.merged)) {
		job.complain(listConflicts(job.merged[name], std))
	}
	return outcome(job.failed, nil)
}

type mergeJob struct {
	mergeCommand
	std    streams
	into   *exam.Store
	merged map[string]*exam.Exam
	failed int
}

func (j *mergeJob) complain(err error) {
	if err != nil {
		j.failed++
		fmt.Fprintf(j.std.err, "vachak: %v\n", err)
	}
}

func (j *mergeJob) mergeFolder(ctx context.Context, folder string) error {
	here, _ := os.Stat(j.Into)
	if there, err := os.Stat(folder); err == nil && os.SameFile(here, there) {
		return fmt.Errorf("%s is the folder being merged into", folder)
	}
	data := store.NewReader(folder)
	defer data.Close()
	exams, err := exam.NewStore(data).List()
	if err != nil {
		return err
	}
	exams = slices.DeleteFunc(exams, func(e *exam.Exam) bool { return j.Exam != "" && !e.IsNamed(j.Exam) })
	if len(exams) == 0 {
		return fmt.Errorf("%s has no such exam to merge", folder)
	}
	for _, from := range slices.Backward(exams) {
		merged, err := j.into.Merge(ctx, from, filepath.Clean(folder))
		for _, warning := range merged.Warnings {
			fmt.Fprintf(j.std.out, "%s: %s: warning: %s\n", folder, from.Name, warning)
		}
		if err != nil {
			j.complain(fmt.Errorf("%s: %s: not merged: %w", folder, from.Name, err))
			continue
		}
		j.merged[merged.Into.Name] = merged.Into
		fmt.Fprintf(j.std.out, "%s: %s: %d sheets added, %d updated\n", folder, from.Name, merged.Added, merged.Updated)
	}
	return nil
}

func listConflicts(e *exam.Exam, std streams) error {
	conflicts, err := e.Conflicts()
	for _, sheet := range conflicts {
		for _, problem := range sheet.Problems {
			fmt.Fprintf(std.out, "%s: conflict: sheet %d (%s): %s\n", e.Name, sheet.Number, sheet.Whence(), problem.Text)
		}
	}
	return err
}
