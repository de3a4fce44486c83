package station

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/pipeline/marks"
	"vachak/speech"
)

const byButton = "station" // the author of a change made with Back or Next

var errNoTable = errors.New("no marks table")

// marking is the state of marks mode.
type marking struct {
	desk      *desk // nil if there is no exam
	lastSheet int64 // what the buttons act on
	accepted  bool  // the book in view was
	missed    bool  // the last try stored nothing, so Back must not take the book before it
}

func (j job) doCover(ctx context.Context, frame camera.Frame) outcome {
	result := outcome{cover: &exam.Sheet{Summary: exam.Summary{Source: frame.Name}}}
	e, read, err := j.desk.open()
	if result.saveErr = err; err != nil {
		return result
	}
	var sheet marks.Sheet
	if err = frame.Err; err == nil {
		err = guarded(func() (err error) {
			sheet, err = read(ctx, frame.Picture)
			return err
		})
	}
	fromFile := frame.Key != ""
	if err == nil && !fromFile && slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool { return p.Code == marks.NoTable }) {
		err = errNoTable
	}
	switch {
	case err != nil && (!fromFile || ctx.Err() != nil):
		return outcome{problem: fmt.Errorf("%s: %w", frame.Name, err), prompt: promptFor(err, speech.ReadFailed)}
	case err != nil:
		// Nobody is there to lay a file down again, so it goes into the queue.
		sheet = exam.Unreadable(err)
	}
	stored, err := e.Add(exam.Scan{Sheet: sheet, Photo: frame.Picture, Source: frame.Name, FileKey: frame.Key})
	if result.saveErr = err; err != nil {
		j.desk.close()
		return result
	}
	return outcome{cover: &stored}
}

func (s *Station) finishCover(result outcome) {
	s.lastScan = panel.Off
	if s.saveEnded(result.saveErr); result.saveErr == nil {
		s.lastSheet, s.missed = result.cover.Number, false
		s.tell(*result.cover)
	}
}

func (s *Station) recordCover(result outcome) {
	sheet := result.cover
	if result.saveErr != nil {
		s.Log.Printf("%s: NOT saved: %v", sheet.Source, result.saveErr)
		return
	}
	line := []string{fmt.Sprintf("sheet %d: %s, id %q, total %q", sheet.Number, sheet.Status, sheet.ID, sheet.Total)}
	for _, problem := range sheet.Problems {
		line = append(line, problem.Text)
	}
	fmt.Fprintln(s.Text, strings.Join(line, "; "))
	s.Log.Printf("%s: saved as sheet %d", sheet.Source, sheet.Number)
}

// tell shows and says where a sheet stands.
func (s *Station) tell(sheet exam.Sheet) {
	if s.accepted, s.lastScan = sheet.Status == exam.Accepted, panel.Off; sheet.Status == exam.Review {
		s.lastScan = checkDoubt
	}
	s.say(verdictScript(s.wording, sheet))
}

// pressInMarksMode reports false for a press that means the same in every mode.
func (s *Station) pressInMarksMode(event panel.Event) bool {
	switch long := event.Action == panel.Long; {
	case event.Button == panel.Repeat && long:
		s.withSheet(s.lastSheet, func(_ *exam.Exam, sheet exam.Sheet) error {
			s.say(marksScript(s.wording, sheet))
			return nil
		})
	case event.Button == panel.Repeat:
		s.withSheet(s.lastSheet, func(_ *exam.Exam, sheet exam.Sheet) error {
			s.say(verdictScript(s.wording, sheet))
			return nil
		})
	case event.Button == panel.Back && s.missed:
		s.announce(speech.NothingToWithdraw)
	case event.Button == panel.Back:
		s.decideByButton(event, exam.Withdraw, exam.Restore)
	case event.Button == panel.Next:
		s.decideByButton(event, exam.Restore, exam.Withdraw)
	case event.Button == panel.Mode && long:
		s.announce(speech.MarksHelp)
		s.announce(speech.HelpTogether)
	case event.Button == panel.Mode:
		s.setMode(s.neighbourMode(+1))
	default:
		return false
	}
	return true
}

// decideByButton acts on the last sheet.
func (s *Station) decideByButton(event panel.Event, decision, opposite exam.Decision) {
	d, number := s.desk, s.lastSheet
	if s.decideOn(number, decision) && event.Action == panel.Long {
		s.onStuck(event.Button, func() {
			if s.desk == d {
				s.decideOn(number, opposite)
			}
		})
	}
}

// withSheet fetches a sheet afresh, since the review page may have changed it.
func (s *Station) withSheet(number int64, action func(*exam.Exam, exam.Sheet) error) {
	e, _, err := s.desk.open()
	var sheet exam.Sheet
	if err == nil {
		sheet, err = e.Sheet(number)
	}
	if err == nil {
		err = action(e, sheet)
	}
	if errors.Is(err, exam.ErrNotFound) {
		s.announce(speech.NoBookYet)
	} else if err != nil {
		s.Log.Printf("sheet %d: %v", number, err)
		s.announce(diskPrompt(err))
	}
}

var needless = map[exam.Decision]speech.Prompt{exam.Withdraw: speech.AlreadyWithdrawn, exam.Restore: speech.NotWithdrawn}

// decideOn reports whether the sheet was changed.
func (s *Station) decideOn(number int64, decision exam.Decision) (changed bool) {
	s.withSheet(number, func(e *exam.Exam, sheet exam.Sheet) error {
		if !slices.Contains(sheet.Choices, decision) {
			s.announce(needless[decision])
			return nil
		}
		ref := sheet.Ref()
		ref.By = byButton
		sheet, err := e.Decide(ref, decision)
		if errors.Is(err, exam.ErrStale) {
			s.announce(speech.StillBusy)
			return nil
		} else if err != nil {
			return err
		}
		s.Log.Printf("sheet %d: %s", sheet.Number, sheet.Status)
		if changed = true; decision == exam.Restore {
			s.announce(speech.Restored)
		}
		if number == s.lastSheet {
			s.tell(sheet)
		} else {
			s.say(verdictScript(s.wording, sheet)) // the lights are about a later book
		}
		return nil
	})
	return changed
}

// findLastSheet opens the exam, and finds the last sheet that was scanned into it here.
func (s *Station) findLastSheet() error {
	e, _, err := s.desk.open()
	if err != nil {
		return err
	}
	newest, err := e.List(exam.Query{Newest: true, Limit: 1})
	if len(newest) > 0 && newest[0].Station == "" {
		s.lastSheet = newest[0].Number
	}
	return err
}

// useDesk turns to an exam that is already open.
func (s *Station) useDesk(d *desk) error {
	if err := s.Store.Remember(memoryExam, d.wanted.Name); err != nil {
		return err
	}
	s.marking, s.examClosed = marking{desk: d}, false
	s.hush()
	s.setMode(marksMode)
	return s.findLastSheet()
}
