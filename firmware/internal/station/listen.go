package station

// A page is heard while it is still being read: each line comes to the loop as soon as it is known.

import (
	"slices"

	"vachak/firmware/internal/notes"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

// arrival is a line of the scan under way.
type arrival struct {
	line   pipeline.Line
	lang   string
	advice speech.Prompt // on how the page lay; empty for a file
}

func (s *Station) lineArrived(a arrival) {
	if s.switchingOff {
		return
	}
	if !s.growing {
		s.beginPage(store.Scan{Lang: a.lang, Page: pipeline.Page{Lines: []pipeline.Line{a.line}}}, a.advice)
		return
	}
	s.page.Page.Lines = append(s.page.Page.Lines, a.line)
	s.readOn()
}

func (s *Station) beginPage(scan store.Scan, advice speech.Prompt) {
	s.hush()
	s.endOffer()
	s.reading = reading{page: scan, growing: true, clipped: isClipped(advice)}
	if news := s.guide.scanned(advice); news && s.clipped && s.guide.on {
		s.announce(advice)
	}
	s.readFromTop()
}

// finishPage warns at once, between two lines, and keeps "saved" for the end.
func (s *Station) finishPage(result outcome) {
	scan := spoken(result.scan)
	if !s.growing {
		s.beginPage(scan, result.advice)
	}
	s.page, s.growing = scan, false
	if lines := scan.Page.Lines; s.line >= len(lines) || s.word >= len(lines[s.line].Words) {
		s.moveTo(0, 0)
	}
	doubts, verdict := notes.CountDoubts(scan.Page.Lines...), speech.Saved
	if s.lastScan = panel.Off; doubts.Any() || s.clipped {
		s.lastScan = checkDoubt
	}
	if doubts.Any() {
		verdict = speech.SavedInDoubt
	}
	if doubts.Most() {
		s.warn(speech.MostlyDoubtful)
	}
	if s.saveEnded(result.saveErr); result.saveErr == nil {
		s.closing = append(s.closing, utterance{script: s.wording.Prompt(verdict)})
	}
	s.readOn()
}

// spoken returns a scan without any line that has no words, so that every place in it can be said.
func spoken(scan store.Scan) store.Scan {
	scan.Page.Lines = slices.DeleteFunc(slices.Clone(scan.Page.Lines), isWordless)
	return scan
}

func isWordless(line pipeline.Line) bool { return len(line.Words) == 0 }
