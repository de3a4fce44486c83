package station

import (
	"vachak/firmware/internal/station/narrator"
	"vachak/speech"
)

// Fallback tells a station that it runs on stand-in settings, because the settings file is broken.
type Fallback struct {
	Earlier    bool        // they are the last that worked, not the defaults
	SameExam   bool        // marks would go where the broken settings mean them to
	WantsMarks bool        // the broken settings name an exam
	Mended     func() bool // reports whether the file has been put right
}

const aboutSettings narrator.Topic = "settings"

// closeExam is for stand-in settings, whose exam may be the wrong one. It also ends hands-free scanning:
// covers that were read unasked as notes, and called saved, would mislead a clerk.
func (s *Station) closeExam() {
	if s.mode == marksMode || s.marking.Chosen() || s.Fallback.WantsMarks {
		s.examClosed, s.mode, s.handsFree = true, textMode, false
	}
}

func (s *Station) announceFallback() {
	prompt, which := speech.SettingsPlain, "the defaults where they are in doubt"
	if s.Fallback.Earlier {
		prompt, which = speech.SettingsEarlier, "the last that worked"
	}
	s.Log.Printf("the settings are wrong, so the station uses %s", which)
	wording := s.narrator.Wording()
	script := wording.Prompt(prompt)
	if s.examClosed {
		s.Log.Print("no marks are scanned until the settings are put right")
		script = append(script, wording.Prompt(speech.ExamClosed)...)
	}
	s.narrator.Notify(aboutSettings, script)
}

// canLeaveFallback reports whether broken settings have been put right, and nobody would be interrupted.
func (s *Station) canLeaveFallback() bool {
	return s.Fallback != nil && s.isIdle() && s.Fallback.Mended()
}
