package cli

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/exam/workbook"
	"vachak/pipeline/marks"
)

// Tally gathers the covers of one run as an exam, to check them against each other and a roster, and
// write them out. A nil Tally does nothing.
type Tally struct {
	exam    *exam.Exam
	discard func() error
	files   workbook.Files
	log     io.Writer
}

// NewTally returns nil if neither files nor a roster are asked for. It finds a bad path or roster
// before any cover is read.
func NewTally(form *marks.Form, rosterPath string, files workbook.Files, log io.Writer) (*Tally, error) {
	if rosterPath == "" && !files.Wanted() {
		return nil, nil
	}
	var list roster.Roster
	err := files.Check(rosterPath)
	if err == nil && rosterPath != "" {
		list, err = roster.Load(rosterPath)
	}
	if err != nil {
		return nil, err
	}
	for _, note := range list.Notes {
		fmt.Fprintf(log, "%s: %s\n", rosterPath, note)
	}
	t := &Tally{files: files, log: log}
	if t.exam, t.discard, err = exam.NewScratch(form); err == nil {
		err = t.exam.SetRoster(list.Candidates)
	}
	if err != nil {
		return nil, errors.Join(err, t.discard())
	}
	return t, nil
}

// Add takes what ReadCovers returned, and flags the covers that repeat an earlier one or are not on
// the roster. A file that failed gets a row too, and its error is returned.
func (t *Tally) Add(path string, covers Covers, unread error) error {
	if t == nil {
		return unread
	}
	if unread != nil {
		_, err := t.exam.Add(exam.Scan{Sheet: exam.Unreadable(unread), Source: path})
		return errors.Join(unread, err)
	}
	digest := fileDigest(path)
	for _, cover := range covers {
		scan := exam.Scan{Sheet: exam.Unreadable(errors.New(cover.Error)), Source: path}
		if cover.Page > 0 {
			scan.Source += fmt.Sprintf(", page %d", cover.Page)
		}
		if cover.Sheet != nil {
			scan.Sheet = *cover.Sheet
		}
		if digest != "" {
			scan.Digest = fmt.Sprint(digest, "/", cover.Page)
		}
		stored, err := t.exam.Add(scan)
		if err != nil {
			return err
		}
		for _, problem := range stored.Problems {
			if cover.Sheet != nil && slices.Contains([]marks.Code{exam.Duplicate, exam.NotOnRoster}, problem.Code) {
				cover.Flag(problem)
			}
		}
	}
	return nil
}

// fileDigest is "" for what cannot be read a second time, such as a pipe.
func fileDigest(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// Finish writes the files, unless the run was cut short. It names both sheets of each duplicate, since
// the first was printed before the second was read.
func (t *Tally) Finish(cutShort error) error {
	if t == nil {
		return cutShort
	}
	defer func() { _ = t.discard() }() // nothing is kept there
	if cutShort != nil {
		return cutShort
	}
	twins, err := t.exam.Conflicts()
	for _, sheet := range twins {
		fmt.Fprintf(t.log, "check sheet %d (%s): %s\n", sheet.Number, sheet.Source, sheet.Problems[0].Text)
	}
	counts, uncounted := t.exam.Counts()
	fmt.Fprintln(t.log, counts)
	return errors.Join(err, uncounted, t.files.Save(t.exam))
}
