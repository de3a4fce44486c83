package station

import (
	"context"

	"vachak/firmware/internal/panel"
	"vachak/speech"
)

// directions are the ways that Back and Next go.
var directions = map[panel.Button]int{panel.Back: -1, panel.Next: +1}

// buttons is what the station remembers from one event of a press to the next.
type buttons struct {
	down        bool
	stoppedPage bool // the page was playing when the button went down

	// A button that sticks first passes for a long press, so what that did is taken back.
	undoIfStuck map[panel.Button]func()
	scanStuck   bool // so pages are scanned hands-free, whatever was chosen
}

func (s *Station) press(ctx context.Context, event panel.Event) {
	switch {
	case s.switchingOff:
	case event.Action == panel.Stuck, event.Action == panel.Freed:
		s.buttonChanged(event)
	case event.Action == panel.Missing, event.Action == panel.Found:
		s.panelChanged(event.Action == panel.Missing)
	case offPrompts[event.Action] != "":
		s.followHold(event.Action)
	case event.Action == panel.Down:
		s.buttonDown(event.Button)
	default:
		s.answer(ctx, event)
	}
}

// buttonDown silences the station at once, before it is known whether the press is short or long.
func (s *Station) buttonDown(button panel.Button) {
	s.buttons.down, s.buttons.stoppedPage = true, s.cursor.Playing()
	delete(s.buttons.undoIfStuck, button)
	s.guide.Attend()
	s.narrator.DismissNotice()
	s.interrupt()
}

func (s *Station) answer(ctx context.Context, event panel.Event) {
	s.buttons.down = false
	s.guide.Attend()
	if event.Action == panel.Quit {
		s.quitting = true
		return
	}
	if s.cursor.Playing() { // a page began while the button was down
		s.buttons.stoppedPage = true
		s.interrupt()
	}
	switch {
	case event.Action == panel.SwitchOff:
		s.interrupt()
		s.switchOff()
	case event.Action == panel.Copy, event.Button == panel.Next && s.offerStands():
		s.copyAll()
	default:
		s.endOffer()
		s.answerButton(ctx, event)
	}
}

// answerButton takes a short or long press of one button.
func (s *Station) answerButton(ctx context.Context, event panel.Event) {
	switch {
	case s.focus == inHelp:
		s.pressInHelp(event)
	case s.focus == onConfirm:
		s.answerDelete(event)
	case s.mustWait(event):
		s.narrator.Announce(speech.StillBusy)
		if s.buttons.stoppedPage {
			s.sayStep(s.cursor.Resume())
		}
	case s.mode == marksMode && event.Button != panel.Scan:
		s.pressInMarksMode(event)
	case s.focus.isMenuItem() && directions[event.Button] != 0:
		s.changeItem(ctx, directions[event.Button])
	case event.Action == panel.Short:
		s.shortPress(ctx, event.Button)
	default:
		s.longPress(event.Button)
	}
}

// mustWait lets a listener move about the lines that have arrived, but not leave a page that is being recognised.
func (s *Station) mustWait(event panel.Event) bool {
	switch {
	case !s.isScanning():
		return false
	case !s.cursor.Growing() || event.Button == panel.Scan:
		return true
	case directions[event.Button] == 0:
		return false
	}
	return s.focus == onMode || event.Action == panel.Long && !s.focus.isMenuItem()
}

func (s *Station) shortPress(ctx context.Context, button panel.Button) {
	switch {
	case button == panel.Scan:
		s.cursor.CancelPause()
		s.focus = onLines
		s.scanNow(ctx)
	case button == panel.Mode:
		s.nextItem()
	case button == panel.Repeat && s.focus != onLines:
		s.closeMenu()
		if s.cursor.Midway() {
			s.sayStep(s.cursor.Resume())
		}
	case button == panel.Repeat:
		s.withPage(s.pauseOrRepeat)
	default:
		s.withPage(func() { s.step(directions[button]) })
	}
}

func (s *Station) longPress(button panel.Button) {
	switch button {
	case panel.Scan:
		s.toggleHandsFree()
		s.buttons.undoIfStuck[panel.Scan] = s.toggleHandsFree
	case panel.Repeat:
		s.withPage(s.spell)
	case panel.Back:
		s.stepPage(s.Store.Before, speech.NoOlderScan)
	case panel.Next:
		s.stepPage(s.Store.After, speech.NoNewerScan)
	case panel.Mode:
		s.focus = inHelp
		s.narrator.Announce(speech.Help)
		s.narrator.Announce(speech.HelpTogether)
	}
}

var buttonHelp = map[panel.Button]speech.Prompt{
	panel.Scan: speech.HelpScan, panel.Repeat: speech.HelpRepeat, panel.Back: speech.HelpBack,
	panel.Next: speech.HelpNext, panel.Mode: speech.HelpMode,
}

func (s *Station) pressInHelp(event panel.Event) {
	if event.Button == panel.Mode && event.Action == panel.Long {
		s.closeMenu()
		return
	}
	s.narrator.Announce(buttonHelp[event.Button])
}
