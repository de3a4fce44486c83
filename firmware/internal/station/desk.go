package station

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"log"
	"sync"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

// What the station remembers across a restart.
const (
	memoryExam     = "exam"          // the name of the one last used
	memoryMarking  = "marking"       // not empty if a person chose marks mode
	memorySettings = "exam/settings" // as they were when those two were chosen
	memoryRoster   = "exam/roster"   // a digest of the file last loaded from the settings
)

// ReadCoverFunc reads the marks on one exam cover.
type ReadCoverFunc func(context.Context, image.Image) (marks.Sheet, error)

// desk is the exam that marks mode scans into. It is opened when first needed and again after a
// failure, so that it outlives a disk that is missing or replaced.
type desk struct {
	wanted    settings.Exam
	store     *store.Store
	newReader func(*exam.Exam) (ReadCoverFunc, error)
	log       *log.Logger

	mu   sync.Mutex
	exam *exam.Exam
	read ReadCoverFunc
}

func (p Parts) newDesk(wanted settings.Exam) *desk {
	return &desk{wanted: wanted, store: p.Store, newReader: p.NewCoverReader, log: p.Log}
}

func (d *desk) open() (*exam.Exam, ReadCoverFunc, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.exam != nil {
		return d.exam, d.read, nil
	}
	e, err := d.start()
	if err == nil {
		err = d.loadRoster(e)
	}
	if err != nil {
		return nil, nil, err
	}
	if d.read, err = d.newReader(e); err != nil {
		return nil, nil, exam.Refusal("exam.form: " + err.Error())
	}
	d.exam = e
	return e, d.read, nil
}

func (d *desk) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.exam = nil
}

// start lets an exam carry on with its own form, whatever has become of the file.
func (d *desk) start() (*exam.Exam, error) {
	exams := exam.NewStore(d.store)
	e, err := exams.Start(d.wanted.Name, d.wanted.Form, d.wanted.Numerals)
	if !isRefusal(err) {
		return e, err
	}
	e, missing := exams.Named(d.wanted.Name)
	if missing != nil {
		return nil, fmt.Errorf("exam.form: %w", err)
	}
	d.log.Printf("exam.form: %v; %q keeps the form that it has", err, e.Name)
	return e, nil
}

// loadRoster takes the file only when it has changed, so as not to undo one sent from the review page.
func (d *desk) loadRoster(e *exam.Exam) error {
	if d.wanted.Roster == "" {
		return nil
	}
	key := fmt.Sprintf("%s/%d", memoryRoster, e.ID)
	loaded, err := d.store.Recall(key)
	if err != nil {
		return err
	}
	list, err := roster.Load(d.wanted.Roster)
	if err != nil && loaded == "" {
		return exam.Refusal("exam.roster: " + err.Error())
	} else if err != nil {
		d.log.Printf("exam.roster: %v; %q keeps the roster that it has", err, e.Name)
		return nil
	}
	digest := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", list.Candidates)))
	if digest == loaded {
		return nil
	}
	for _, note := range list.Notes {
		d.log.Printf("exam.roster: %s", note)
	}
	if err := e.SetRoster(list.Candidates); err != nil {
		return err
	}
	return d.store.Remember(key, digest)
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[exam.Refusal](err)
	return refused
}

// resumeExam returns to the exam that was in use, unless the settings have since been changed to name
// another. It fails only if they are wrong: a disk fault is met again at the first scan.
func (s *Station) resumeExam(config settings.Settings) error {
	wanted, current := config.Exam, fmt.Sprintf("%q %q", config.Scan.Mode, config.Exam.Name)
	// What cannot be recalled or remembered leaves the settings in force.
	if before, _ := s.Store.Recall(memorySettings); before != current {
		_ = errors.Join(s.Store.Remember(memoryExam, ""), s.Store.Remember(memoryMarking, ""), s.Store.Remember(memorySettings, current))
	}
	if name, _ := s.Store.Recall(memoryExam); name != "" && name != wanted.Name {
		wanted = settings.Exam{Name: name}
	}
	if wanted.Name == "" {
		if s.mode == marksMode {
			s.mode = textMode // the exam that it was chosen for is lost
		}
		return nil
	}
	if marking, _ := s.Store.Recall(memoryMarking); marking != "" && s.mode != marksMode {
		s.mode, s.handsFree = marksMode, true
	}
	s.desk = s.newDesk(wanted)
	if err := s.findLastSheet(); isRefusal(err) {
		return err
	} else if err != nil {
		s.Log.Printf("exam %q: %v", wanted.Name, err)
	}
	return nil
}
