// Package marking is the state of marks mode: the active exam, which covers are scanned into and which
// outlasts a restart, and the last sheet, which the buttons act on. It also words a sheet for the ear.
package marking

import (
	"errors"
	"fmt"
	"log"
	"slices"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
)

// The keys under which the store remembers marks mode across a restart.
const (
	examKey     = "exam"          // the name of the one last used
	chosenKey   = "marking"       // not empty if a person chose marks mode
	settingsKey = "exam/settings" // as they were when those two were chosen
	rosterKey   = "exam/roster"   // a digest of the file last loaded from the settings
)

const byButton = "station" // the author of a change made with Back or Next

// Why Decide or Undo changed nothing.
var (
	ErrNotStored        = errors.New("the last cover was not stored")
	ErrAlreadyWithdrawn = errors.New("the sheet is already withdrawn")
	ErrNotWithdrawn     = errors.New("the sheet is not withdrawn")
	ErrOtherExam        = errors.New("another exam is now active")
)

// Session is a clerk's work at the station. Apart from Prepare, its methods belong to one goroutine.
type Session struct {
	store     *store.Store
	newReader NewReaderFunc
	log       *log.Logger

	active    *ActiveExam
	lastSheet int64
	accepted  bool
	notStored bool // the last try stored nothing, so Back must not withdraw the book before it
}

// New returns a session that has no active exam.
func New(data *store.Store, newReader NewReaderFunc, logger *log.Logger) *Session {
	return &Session{store: data, newReader: newReader, log: logger}
}

// Active returns the exam that covers are scanned into, or nil if there is none.
func (s *Session) Active() *ActiveExam { return s.active }

// Resume returns to the exam that was active before a restart, unless the settings have since been changed
// to name another. It fails only if they are wrong: a disk fault is met again at the first scan.
func (s *Session) Resume(config settings.Settings) error {
	wanted, current := config.Exam, fmt.Sprintf("%q %q", config.Scan.Mode, config.Exam.Name)
	// What cannot be recalled or remembered leaves the settings in force.
	if before, _ := s.store.Recall(settingsKey); before != current {
		_ = errors.Join(s.store.Remember(examKey, ""), s.store.Remember(chosenKey, ""), s.store.Remember(settingsKey, current))
	}
	if name, _ := s.store.Recall(examKey); name != "" && name != wanted.Name {
		wanted = settings.Exam{Name: name}
	}
	if wanted.Name == "" {
		return nil
	}
	s.active = s.newActiveExam(wanted)
	err := s.FindLastSheet()
	if err != nil && !isRefusal(err) {
		s.log.Printf("exam %q: %v", wanted.Name, err)
		return nil
	}
	return err
}

// Prepare opens a stored exam for Activate. It is slow, and safe to call from any goroutine.
func (s *Session) Prepare(name string) (*ActiveExam, error) {
	active := s.newActiveExam(settings.Exam{Name: name})
	_, err := active.Exam()
	return active, err
}

// Activate turns to another exam. It has no last sheet until FindLastSheet.
func (s *Session) Activate(active *ActiveExam) error {
	if err := s.store.Remember(examKey, active.Name()); err != nil {
		return err
	}
	s.active, s.lastSheet, s.accepted, s.notStored = active, 0, false, false
	return nil
}

// FindLastSheet takes up the active exam's newest sheet, unless that was merged from another station.
func (s *Session) FindLastSheet() error {
	e, err := s.active.Exam()
	if err != nil {
		return err
	}
	newest, err := e.List(exam.Query{Newest: true, Limit: 1})
	if len(newest) > 0 && newest[0].Station == "" {
		s.lastSheet = newest[0].Number
	}
	return err
}

// Chosen reports whether a person had left the station in marks mode.
func (s *Session) Chosen() bool {
	chosen, _ := s.store.Recall(chosenKey) // if that is lost, the settings decide
	return chosen != ""
}

// SetChosen remembers that a person has entered or left marks mode.
func (s *Session) SetChosen(chosen bool) error {
	s.accepted = false
	if chosen {
		return s.store.Remember(chosenKey, "yes")
	}
	return s.store.Remember(chosenKey, "")
}

// Accepted reports whether the book under the camera was accepted.
func (s *Session) Accepted() bool { return s.accepted }

// ViewChanged notes that the book that Accepted spoke of has gone.
func (s *Session) ViewChanged() { s.accepted = false }

// ScanEnded notes a scan, which may have been meant for a cover. If so, Stored follows unless it failed.
func (s *Session) ScanEnded(ofCover bool) { s.notStored = ofCover }

// Stored makes a sheet that has just been scanned the last sheet.
func (s *Session) Stored(sheet exam.Sheet) {
	s.lastSheet, s.accepted, s.notStored = sheet.Number, sheet.Status == exam.Accepted, false
}

// LastSheet fetches it afresh, since the review page may have changed it. With none it gives exam.ErrNotFound.
func (s *Session) LastSheet() (exam.Sheet, error) {
	_, sheet, err := s.fetch(s.lastSheet)
	return sheet, err
}

// Decided is a sheet that a decision has just changed.
type Decided struct {
	Sheet    exam.Sheet // as it now is
	Decision exam.Decision
	IsLast   bool // no later sheet has been scanned

	exam *ActiveExam
}

// Decide applies exam.Withdraw or exam.Restore to the last sheet.
func (s *Session) Decide(decision exam.Decision) (Decided, error) {
	if decision == exam.Withdraw && s.notStored {
		return Decided{}, ErrNotStored
	}
	return s.decide(s.lastSheet, decision)
}

// Undo takes a decision back, even if other sheets have been scanned since.
func (s *Session) Undo(decided Decided) (Decided, error) {
	switch {
	case decided.exam != s.active:
		return Decided{}, ErrOtherExam
	case decided.Decision == exam.Withdraw:
		return s.decide(decided.Sheet.Number, exam.Restore)
	}
	return s.decide(decided.Sheet.Number, exam.Withdraw)
}

func (s *Session) decide(number int64, decision exam.Decision) (Decided, error) {
	e, sheet, err := s.fetch(number)
	switch {
	case err != nil:
		return Decided{}, err
	case slices.Contains(sheet.Choices, decision):
	case decision == exam.Withdraw:
		return Decided{}, ErrAlreadyWithdrawn
	default:
		return Decided{}, ErrNotWithdrawn
	}
	ref := sheet.Ref()
	ref.By = byButton
	sheet, err = e.Decide(ref, decision)
	if err != nil {
		return Decided{}, fmt.Errorf("sheet %d: %w", number, err)
	}
	s.log.Printf("sheet %d: %s", number, sheet.Status)
	if number == s.lastSheet {
		s.accepted = sheet.Status == exam.Accepted
	}
	return Decided{Sheet: sheet, Decision: decision, IsLast: number == s.lastSheet, exam: s.active}, nil
}

func (s *Session) fetch(number int64) (e *exam.Exam, sheet exam.Sheet, err error) {
	e, err = s.active.Exam()
	if err == nil {
		sheet, err = e.Sheet(number)
	}
	if err != nil {
		return nil, sheet, fmt.Errorf("sheet %d: %w", number, err)
	}
	return e, sheet, nil
}
