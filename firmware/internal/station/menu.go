package station

import (
	"context"
	"slices"
	"time"

	"vachak/speech"
)

// menuTimeout is how long the menu, help or a question waits in silence before it closes.
const menuTimeout = 30 * time.Second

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
	onDoubt    focus = "doubt"

	onConfirm focus = "confirm"
	inHelp    focus = "help"
)

var itemPrompts = map[focus]speech.Prompt{
	onWords: speech.MenuWords, onSpeed: speech.MenuSpeed, onVolume: speech.MenuVolume, onLanguage: speech.MenuLanguage,
	onExport: speech.MenuExport, onDelete: speech.MenuDelete, onGuidance: speech.MenuGuide, onMode: speech.MenuMode,
	onDoubt: speech.MenuDoubt,
}

// isOffPage reports whether the listener has turned from the page to the station itself.
func (f focus) isOffPage() bool { return f != onLines && f != onWords }

func (f focus) isMenuItem() bool { return f.isOffPage() && itemPrompts[f] != "" }

// menu lists only the items that can do something now.
func (s *Station) menu() []focus {
	items := []focus{onWords, onSpeed, onVolume, onLanguage}
	if s.cursor.Number() != 0 && s.cursor.HasPage() {
		items = append(items, onExport, onDelete)
	}
	if s.Preview != nil {
		items = append(items, onGuidance)
	}
	switch {
	case s.marking.Active() != nil:
		items = slices.Insert(items, 0, onMode) // a clerk who left marks mode by mistake wants nothing else
	case len(modesOf(s.language(), false)) > 1:
		items = append(items, onMode)
	}
	return append(items, onDoubt)
}

func (s *Station) nextItem() {
	s.findPage()
	items := s.menu()
	if next := slices.Index(items, s.focus) + 1; next < len(items) {
		s.enterItem(items[next])
		return
	}
	s.closeMenu()
}

// enterItem always ends with the way out. A listener who knows it interrupts it with the next press.
func (s *Station) enterItem(item focus) {
	s.focus = item
	s.narrator.Announce(itemPrompts[item], s.cursor.Number())
	s.narrator.Announce(speech.MenuHint)
}

func (s *Station) closeMenu() {
	switch s.focus {
	case inHelp:
		s.narrator.Announce(speech.HelpClosed)
	case onConfirm:
		s.narrator.Announce(speech.NotDeleted)
	default:
		s.narrator.Announce(speech.MenuClosed)
	}
	s.focus = onLines
}

// closeIdleMenu keeps the next listener from changing the language when they ask for a line.
func (s *Station) closeIdleMenu() {
	if s.focus.isOffPage() && !s.buttons.down && s.narrator.Silence() >= menuTimeout {
		s.closeMenu()
	}
}

// changeItem answers Back or Next on an item of the menu.
func (s *Station) changeItem(ctx context.Context, direction int) {
	switch {
	case s.focus == onSpeed:
		s.changeSpeed(direction)
	case s.focus == onVolume:
		s.changeVolume(direction)
	case s.focus == onLanguage:
		s.changeLanguage(direction)
	case s.focus == onDoubt:
		s.changeDoubtLevel(direction)
	case s.focus == onGuidance:
		s.toggleGuidance()
	case s.focus == onMode:
		s.setMode(s.neighbourMode(direction))
	case s.focus == onExport && direction > 0 && s.copier.HasStick():
		s.copyScans(s.cursor.Number(), s.cursor.Number())
	case s.focus == onExport && direction > 0:
		s.startExport(ctx)
	case s.focus == onDelete && direction > 0:
		s.askDelete()
	default:
		s.enterItem(s.focus)
	}
}
