// Package learning joins the station to its profile: corrections go in, and each scan takes it as it then is.
package learning

import (
	"errors"
	"log"
	"slices"
	"sync/atomic"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/marks"
	"vachak/pipeline/profile"
)

// Learner is safe for concurrent use. A nil one has no profile, and learns nothing.
type Learner struct {
	Profiles    *profile.Folder
	Name        string // of the profile in use; empty for none
	Corrections bool   // are added to it
	Log         *log.Logger

	failing atomic.Bool
}

// Profile returns what has been taught so far. Reading matters more, so a fault is logged and gives nil.
func (l *Learner) Profile() *profile.Profile {
	if l == nil || l.Name == "" {
		return nil
	}
	taught, err := l.Profiles.Load(l.Name)
	failed := err != nil && !errors.Is(err, profile.ErrNotFound)
	if before := l.failing.Swap(failed); failed && !before {
		l.Log.Printf("reading without a profile: %v", err)
	}
	return taught
}

// Learn adds some cells of a sheet, which a person has just confirmed or corrected. The correction
// is already stored, so a fault here is only logged.
func (l *Learner) Learn(e *exam.Exam, sheet exam.Sheet, fields []string) {
	if l == nil || l.Name == "" || !l.Corrections {
		return
	}
	examples, err := examplesOf(e, sheet, fields)
	if err == nil && len(examples) > 0 {
		_, err = l.Profiles.Add(l.Name, examples...)
	}
	if err != nil {
		l.Log.Printf("sheet %d: the correction is saved, but was not learned: %v", sheet.Number, err)
	}
}

// examplesOf leaves out the id, which is in the candidate's hand, and any cell that was hidden or
// overwritten, whose picture does not show what was typed.
func examplesOf(e *exam.Exam, sheet exam.Sheet, fields []string) (examples []profile.Example, err error) {
	for _, cell := range sheet.Cells {
		if !slices.Contains(fields, cell.Field.Name) || !cell.Pictured || cell.Field.Role == marks.RoleID || cell.First.Value == marks.Illegible {
			continue
		}
		picture, err := e.CellPicture(sheet.Number, cell.Field.Name)
		if err != nil {
			return nil, err
		}
		example, err := marks.Example(e.Numerals, picture, cell.Value)
		if err != nil {
			return nil, err
		}
		examples = append(examples, example)
	}
	return examples, nil
}
