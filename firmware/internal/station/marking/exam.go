package marking

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"sync"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
)

// ActiveExam is the exam that covers are scanned into. It is opened when first needed and again after a
// failure, so that it outlives a disk that is missing or replaced. It is safe for concurrent use.
type ActiveExam struct {
	wanted    settings.Exam
	store     *store.Store
	newReader NewReaderFunc
	log       *log.Logger

	mu   sync.Mutex
	exam *exam.Exam
	read ReadFunc
}

func (s *Session) newActiveExam(wanted settings.Exam) *ActiveExam {
	return &ActiveExam{wanted: wanted, store: s.store, newReader: s.newReader, log: s.log}
}

// Name returns the exam's name, without opening it.
func (a *ActiveExam) Name() string { return a.wanted.Name }

// Exam opens the exam, and starts it if it is new.
func (a *ActiveExam) Exam() (*exam.Exam, error) {
	e, _, err := a.open()
	return e, err
}

func (a *ActiveExam) open() (*exam.Exam, ReadFunc, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.exam != nil {
		return a.exam, a.read, nil
	}
	e, err := a.start()
	if err == nil {
		err = a.loadRoster(e)
	}
	if err != nil {
		return nil, nil, err
	}
	read, err := a.newReader(e)
	if err != nil {
		return nil, nil, exam.Refusal("exam.form: " + err.Error())
	}
	a.exam, a.read = e, read
	return e, a.read, nil
}

func (a *ActiveExam) close() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.exam = nil
}

// start lets an exam carry on with its own form, whatever has become of the file.
func (a *ActiveExam) start() (*exam.Exam, error) {
	exams := exam.NewStore(a.store)
	e, err := exams.Start(a.wanted.Name, a.wanted.Form, a.wanted.Numerals)
	if !isRefusal(err) {
		return e, err
	}
	e, missing := exams.Named(a.wanted.Name)
	if missing != nil {
		return nil, fmt.Errorf("exam.form: %w", err)
	}
	a.log.Printf("exam.form: %v; %q keeps the form that it has", err, e.Name)
	return e, nil
}

// loadRoster takes the file only when it has changed, so as not to undo one sent from the review page.
func (a *ActiveExam) loadRoster(e *exam.Exam) error {
	if a.wanted.Roster == "" {
		return nil
	}
	key := fmt.Sprintf("%s/%d", rosterKey, e.ID)
	loaded, err := a.store.Recall(key)
	if err != nil {
		return err
	}
	list, err := roster.Load(a.wanted.Roster)
	if err != nil && loaded == "" {
		return exam.Refusal("exam.roster: " + err.Error())
	} else if err != nil {
		a.log.Printf("exam.roster: %v; %q keeps the roster that it has", err, e.Name)
		return nil
	}
	digest := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", list.Candidates)))
	if digest == loaded {
		return nil
	}
	for _, note := range list.Notes {
		a.log.Printf("exam.roster: %s", note)
	}
	if err := e.SetRoster(list.Candidates); err != nil {
		return err
	}
	return a.store.Remember(key, digest)
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[exam.Refusal](err)
	return refused
}
