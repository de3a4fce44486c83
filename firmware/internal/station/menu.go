package station

import (
	"context"
	"slices"
	"time"

	"vachak/speech"
)

// menuPatience is how long the menu, help or a question waits in silence before it closes.
const menuPatience = 30 * time.Second

// focus is what Back and Next act on. Mode moves it through the menu. The review page shows its name.
type focus string

const (
	onLines    focus = "lines"
	onWords    focus = "words"
	onSpeed    focus = "speed"
	onVolume   focus = "volume"
	onLanguage focus = "language"
	onExport   focus = "export"
	onDelete   focus = "delete"
	onGuidance focus = "guidance"
	onMode     focus = "mode"

	onConfirm focus = "confirm"
	inHelp    focus = "help"
)

var itemPrompts = map[focus]speech.Prompt{
	onWords: speech.MenuWords, onSpeed: speech.MenuSpeed, onVolume: speech.MenuVolume, onLanguage: speech.MenuLanguage,
	onExport: speech.MenuExport, onDelete: speech.MenuDelete, onGuidance: speech.MenuGuide, onMode: speech.MenuMode,
}

// isAway reports whether the listener has turned from the page to the station itself.
func (f focus) isAway() bool { return f != onLines && f != onWords }

func (f focus) isMenuItem() bool { return f.isAway() && itemPrompts[f] != "" }

// menu lists only the items that can do something now.
func (s *Station) menu() []focus {
	items := []focus{onWords, onSpeed, onVolume, onLanguage}
	if s.page.Number != 0 && s.hasPage() {
		items = append(items, onExport, onDelete)
	}
	if s.Preview != nil {
		items = append(items, onGuidance)
	}
	switch {
	case s.desk != nil:
		return slices.Insert(items, 0, onMode) // a clerk who left marks mode by mistake wants nothing else
	case len(modesOf(s.wording.Lang, false)) > 1:
		return append(items, onMode)
	}
	return items
}

func (s *Station) nextItem() {
	s.findPage()
	items := s.menu()
	if next := slices.Index(items, s.focus) + 1; next < len(items) {
		s.enter(items[next])
		return
	}
	s.closeMenu()
}

// enter always ends with the way out. A listener who knows it cuts it off with the next press.
func (s *Station) enter(item focus) {
	s.focus = item
	s.announce(itemPrompts[item], s.page.Number)
	s.announce(speech.MenuHint)
}

func (s *Station) closeMenu() {
	switch s.focus {
	case inHelp:
		s.announce(speech.HelpClosed)
	case onConfirm:
		s.announce(speech.NotDeleted)
	default:
		s.announce(speech.MenuClosed)
	}
	s.focus = onLines
}

// closeIdleMenu keeps the next listener from changing the language when they ask for a line.
func (s *Station) closeIdleMenu() {
	if s.focus.isAway() && !s.speaking() && !s.held && time.Since(s.quietSince) >= menuPatience {
		s.closeMenu()
	}
}

// change answers Back or Next on an item of the menu.
func (s *Station) change(ctx context.Context, step int) {
	switch {
	case s.focus == onSpeed:
		s.changeSpeed(step)
	case s.focus == onVolume:
		s.changeVolume(step)
	case s.focus == onLanguage:
		s.changeLanguage(step)
	case s.focus == onGuidance:
		s.toggleGuidance()
	case s.focus == onMode:
		s.setMode(s.neighbourMode(step))
	case s.focus == onExport && step > 0 && len(s.Port.Sticks()) > 0:
		s.askCopy(s.pagesLoader(s.page.Number, s.page.Number))
	case s.focus == onExport && step > 0:
		s.startExport(ctx)
	case s.focus == onDelete && step > 0:
		s.askDelete()
	default:
		s.enter(s.focus)
	}
}
