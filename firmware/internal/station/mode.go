package station

import (
	"slices"

	"vachak/firmware/internal/panel"
	"vachak/speech"
)

// mode is what the station expects on a page. Its name is a setting, and is stored with each scan.
type mode string

const (
	textMode   mode = "text"
	digitsMode mode = "digits"
	marksMode  mode = "marks"
)

var modePrompts = map[mode]speech.Prompt{textMode: speech.TextMode, digitsMode: speech.DigitsMode, marksMode: speech.MarksMode}

// modesOf lists a language's modes in the order that the menu steps through them.
func modesOf(lang string, withExam bool) []mode {
	modes := []mode{textMode, digitsMode, marksMode}
	if lang == "en" {
		modes = modes[1:]
	}
	if !withExam {
		modes = modes[:len(modes)-1]
	}
	return modes
}

// in returns the mode, or the language's first if it does not have this one.
func (m mode) in(lang string) mode {
	modes := modesOf(lang, true)
	return modes[max(0, slices.Index(modes, m))]
}

func (s *Station) neighbourMode(direction int) mode {
	return neighbour(modesOf(s.language(), s.marking.Active() != nil), s.mode.in(s.language()), direction)
}

func (s *Station) setMode(m mode) {
	if m == marksMode || s.mode == marksMode {
		s.lastResult, s.focus = panel.Off, onLines
		s.cursor.CancelPause()
		if m == marksMode {
			s.handsFree = true
			s.applyHandsFree()
		}
		if err := s.marking.SetChosen(m == marksMode); err != nil {
			s.Log.Printf("storage: %v", err)
		}
	}
	s.mode = m
	s.Log.Printf("mode: %s", m)
	s.narrator.Announce(modePrompts[m])
	s.keepChoices()
}
