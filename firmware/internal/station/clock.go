package station

// Nothing depends on the date: scans are numbered, and every wait is on the monotonic clock. But the
// times that are stored will be out of order, which is worth a word.

import (
	"time"

	"vachak/speech"
)

const clockSlack = 10 * time.Minute // that the clock may go back unremarked: a Pi loses a little at every power cut

// checkClock compares the date with the last that was seen, or at first with that of the last scan.
func (s *Station) checkClock() {
	now := s.Now().Round(0) // without its monotonic part
	if back := s.lastDate.Sub(now); back > clockSlack {
		s.Log.Printf("the clock has gone back by %v; scans stay in order", back.Round(time.Minute))
		s.narrator.Announce(speech.ClockBack)
	}
	s.lastDate = now
}

// lastStoredDate is zero if there is none, or it cannot be read.
func (s *Station) lastStoredDate() time.Time {
	if s.mode == marksMode {
		sheet, _ := s.marking.LastSheet()
		return sheet.Clock
	}
	scan, _ := s.Store.Before(afterNewest)
	return scan.Clock
}
