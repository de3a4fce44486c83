package station

import (
	"slices"

	"vachak/speech"
)

// mode is what the station expects on a page. Its name is a setting, and is stored with each scan.
type mode string

const (
	textMode   mode = "text"
	digitsMode mode = "digits"
)

var modePrompts = map[mode]speech.Prompt{textMode: speech.TextMode, digitsMode: speech.DigitsMode}

// modesOf lists a language's modes in the order that the Mode button steps through them.
func modesOf(lang string) []mode {
	if lang == "en" {
		return []mode{digitsMode}
	}
	return []mode{textMode, digitsMode}
}

// in returns the mode, or the language's first if it does not have this one.
func (m mode) in(lang string) mode {
	modes := modesOf(lang)
	return modes[max(0, slices.Index(modes, m))]
}

func (m mode) next(lang string) mode {
	modes := modesOf(lang)
	return modes[(slices.Index(modes, m)+1)%len(modes)]
}
