package station

// A stick that is put in is offered: Next then copies to it, until another button is pressed or a page is scanned.

import (
	"errors"
	"time"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/station/narrator"
	"vachak/firmware/internal/station/usbcopy"
	"vachak/firmware/internal/stick"
	"vachak/speech"
)

const (
	aboutStick narrator.Topic = "stick"

	reassureAfter = 20 * time.Second // of silence during a copy, after which a listener might pull the stick
)

func (s *Station) pollSticks() {
	if s.copier.Busy() && !s.buttons.down && s.narrator.Silence() >= reassureAfter {
		s.narrator.Announce(speech.StickCopying)
	}
	wasOffered := s.copier.Offered()
	switch s.copier.Poll() {
	case usbcopy.TakenOut:
		s.Log.Print("stick: taken out")
		if wasOffered {
			s.narrator.DropNotices(aboutStick)
		}
	case usbcopy.PutIn:
		s.Log.Print("stick: put in")
		if s.focus.isOffPage() {
			s.closeMenu()
		}
		s.notify(aboutStick, speech.StickIn)
	}
}

// offerStands is false while the offer waits for its turn to be said.
func (s *Station) offerStands() bool {
	return s.copier.Offered() && !s.narrator.NoticeWaits(aboutStick)
}

func (s *Station) endOffer() {
	if s.offerStands() {
		s.copier.EndOffer()
		s.narrator.DropNotices(aboutStick)
	}
}

// copyAll copies all that the present mode has stored. A clerk's stick gets no listener's notes, and a
// listener's no marks.
func (s *Station) copyAll() {
	if s.focus.isOffPage() {
		s.focus = onLines
	}
	if s.mode == marksMode || s.examClosed {
		s.requestCopy(usbcopy.Exams(exam.NewStore(s.Store)))
	} else {
		s.copyScans(1, afterNewest-1)
	}
}

func (s *Station) copyScans(first, last int64) {
	s.requestCopy(usbcopy.Scans(s.Store, first, last, s.exportVoice(), s.narrator.Wording()))
}

func (s *Station) requestCopy(load usbcopy.Loader) {
	s.narrator.DropNotices(aboutStick) // an earlier "safe to pull out" is no longer true
	if err := s.copier.Request(load); err != nil {
		s.reportCopy(usbcopy.Result{Receipt: stick.Receipt{Err: err}})
		return
	}
	s.narrator.Announce(speech.StickCopying)
}

// reportCopy also tells the log and the Check light, which is all that a station with no sound has.
func (s *Station) reportCopy(result usbcopy.Result) {
	result.Log(s.Log)
	switch {
	case errors.Is(result.Err, stick.ErrAbsent):
	case result.Err != nil:
		s.lastResult = checkTryAgain
	case s.lastResult == checkTryAgain:
		s.lastResult = panel.Off
	}
	s.narrator.Notify(aboutStick, result.Script(s.narrator.Wording()))
}
