package station

// In marks mode the buttons act on the last answer book, not on a page of text.

import (
	"errors"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/station/marking"
	"vachak/speech"
)

var markingProblems = readout.Prompts{
	exam.ErrNotFound: speech.NoBookYet, exam.ErrStale: speech.StillBusy, marking.ErrNotStored: speech.NothingToWithdraw,
	marking.ErrAlreadyWithdrawn: speech.AlreadyWithdrawn, marking.ErrNotWithdrawn: speech.NotWithdrawn,
}

// pressInMarksMode answers any button but Scan, which means the same in every mode.
func (s *Station) pressInMarksMode(event panel.Event) {
	switch long := event.Action == panel.Long; {
	case event.Button == panel.Repeat && long:
		s.sayLastSheet(marking.EachMark)
	case event.Button == panel.Repeat:
		s.sayLastSheet(marking.Verdict)
	case event.Button == panel.Back:
		s.decide(event, exam.Withdraw)
	case event.Button == panel.Next:
		s.decide(event, exam.Restore)
	case long:
		s.narrator.Announce(speech.MarksHelp)
		s.narrator.Announce(speech.HelpTogether)
	default:
		s.setMode(s.neighbourMode(+1))
	}
}

func (s *Station) sayLastSheet(word func(speech.Wording, exam.Sheet) speech.Script) {
	sheet, err := s.marking.LastSheet()
	if err != nil {
		s.sayMarkingProblem(err)
		return
	}
	s.narrator.Say(word(s.narrator.Wording(), sheet))
}

func (s *Station) decide(event panel.Event, decision exam.Decision) {
	decided, err := s.marking.Decide(decision)
	s.reportDecision(decided, err)
	if err == nil && event.Action == panel.Long {
		s.buttons.undoIfStuck[event.Button] = func() { s.reportDecision(s.marking.Undo(decided)) }
	}
}

func (s *Station) reportDecision(decided marking.Decided, err error) {
	if err != nil {
		s.sayMarkingProblem(err)
		return
	}
	if decided.Decision == exam.Restore {
		s.narrator.Announce(speech.Restored)
	}
	if decided.IsLast { // otherwise the lights are about a later book
		s.lastResult = sheetLight(decided.Sheet)
	}
	s.narrator.Say(marking.Verdict(s.narrator.Wording(), decided.Sheet))
}

func (s *Station) sayMarkingProblem(err error) {
	if errors.Is(err, marking.ErrOtherExam) {
		return
	}
	prompt := markingProblems.For(err, "")
	if prompt == "" {
		s.Log.Print(err)
		prompt = diskPrompt(err)
	}
	s.narrator.Announce(prompt)
}

func (s *Station) finishCover(sheet exam.Sheet, saveErr error) {
	s.lastResult = panel.Off
	s.saveEnded(saveErr)
	if saveErr == nil {
		s.marking.Stored(sheet)
		s.lastResult = sheetLight(sheet)
		s.narrator.Say(marking.Verdict(s.narrator.Wording(), sheet))
	}
}

func sheetLight(sheet exam.Sheet) panel.Pattern {
	if sheet.Status == exam.Review {
		return checkDoubt
	}
	return panel.Off
}

// resumeExam takes up the exam and the mode that were in use before a restart.
func (s *Station) resumeExam() error {
	err := s.marking.Resume(s.Config)
	switch hasExam := s.marking.Active() != nil; {
	case !hasExam && s.mode == marksMode:
		s.mode = textMode // the exam that it was chosen for is lost
	case hasExam && s.mode != marksMode && s.marking.Chosen():
		s.mode, s.handsFree = marksMode, true
	}
	return err
}

// useExam turns to an exam that was chosen on the review page.
func (s *Station) useExam(active *marking.ActiveExam) error {
	if err := s.marking.Activate(active); err != nil {
		return err
	}
	s.examClosed = false
	s.interrupt()
	s.setMode(marksMode)
	return s.marking.FindLastSheet()
}
