package station

import "vachak/speech"

// Fallback tells a station that it runs on stand-in settings, because the settings file is broken.
type Fallback struct {
	Earlier    bool        // they are the last that worked, not the defaults
	SameExam   bool        // marks would go where the broken settings mean them to
	WantsMarks bool        // the broken settings name an exam
	Mended     func() bool // reports whether the file has been put right
}

// takeUpSettings resumes the exam, unless it may be the wrong one.
func (s *Station) takeUpSettings() error {
	m := s.Fallback
	if m == nil || m.SameExam {
		if err := s.resumeExam(s.Config); err != nil {
			return err
		}
	} else if marking, _ := s.Store.Recall(memoryMarking); marking != "" || s.mode == marksMode || m.WantsMarks {
		// Covers that were read unasked as notes, and called saved, would mislead a clerk.
		s.examClosed, s.mode, s.handsFree = true, textMode, false
	}
	if m == nil {
		return nil
	}
	prompt, which := speech.SettingsPlain, "the defaults where they are in doubt"
	if m.Earlier {
		prompt, which = speech.SettingsEarlier, "the last that worked"
	}
	s.Log.Printf("the settings are wrong, so the station uses %s", which)
	script := s.wording.Prompt(prompt)
	if s.examClosed {
		s.Log.Print("no marks are scanned until the settings are put right")
		script = append(script, s.wording.Prompt(speech.ExamClosed)...)
	}
	s.notify(aboutSettings, script)
	return nil
}

// canTakeUpFile reports whether broken settings have been put right, and nobody would be cut off.
func (s *Station) canTakeUpFile() bool {
	return s.Fallback != nil && s.isQuiet() && s.Fallback.Mended()
}
