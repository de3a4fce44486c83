package station

import (
	"context"

	"vachak/firmware/internal/panel"
	"vachak/speech"
)

// steps are the ways that Back and Next go.
var steps = map[panel.Button]int{panel.Back: -1, panel.Next: +1}

func (s *Station) press(ctx context.Context, event panel.Event) {
	switch {
	case s.switchingOff:
	case event.Action == panel.Stuck, event.Action == panel.Freed:
		s.buttonChanged(event)
	case offPrompts[event.Action] != "":
		s.followHold(event.Action)
	default:
		s.answer(ctx, event)
	}
}

func (s *Station) answer(ctx context.Context, event panel.Event) {
	if s.held = event.Action == panel.Down; s.held {
		delete(s.undoHold, event.Button)
		s.dismissNotice()
	}
	s.guide.attend()
	// A page may also start while the button is down.
	if s.held || s.following && event.Action != panel.Quit {
		s.cutOff = s.following
		s.hush()
	}
	switch {
	case s.held:
	case event.Action == panel.Quit:
		s.quitting = true
	case event.Action == panel.SwitchOff:
		s.hush()
		s.switchOff()
	case event.Action == panel.Copy, s.takesOffer(event):
		s.copyAll()
	case s.focus == inHelp:
		s.pressInHelp(event)
	case s.focus == onConfirm:
		s.answerDelete(event)
	case s.mustWait(event):
		s.announce(speech.StillBusy)
		if s.cutOff {
			s.readFrom(s.line, s.word)
		}
	case s.mode == marksMode && s.pressInMarksMode(event):
	case s.focus.isMenuItem() && steps[event.Button] != 0:
		s.change(ctx, steps[event.Button])
	case event.Action == panel.Short:
		s.shortPress(ctx, event.Button)
	default:
		s.longPress(event.Button)
	}
}

// mustWait lets a listener move about the lines that have arrived, but not leave a page that is being read.
func (s *Station) mustWait(event panel.Event) bool {
	switch {
	case s.scanning == nil:
		return false
	case !s.growing || event.Button == panel.Scan:
		return true
	case steps[event.Button] == 0:
		return false
	}
	return s.focus == onMode || event.Action == panel.Long && !s.focus.isMenuItem()
}

func (s *Station) shortPress(ctx context.Context, button panel.Button) {
	switch {
	case button == panel.Scan:
		s.paused, s.focus = false, onLines
		s.scanNow(ctx)
	case button == panel.Mode:
		s.nextItem()
	case button == panel.Repeat && s.focus != onLines:
		s.closeMenu()
		if s.midway {
			s.readFrom(s.line, s.word)
		}
	case button == panel.Repeat:
		s.withPage(s.pauseOrRepeat)
	case s.focus == onWords:
		s.withPage(func() { s.stepWord(steps[button]) })
	default:
		s.withPage(func() { s.stepLine(steps[button]) })
	}
}

func (s *Station) longPress(button panel.Button) {
	switch button {
	case panel.Scan:
		s.toggleHandsFree()
		s.onStuck(panel.Scan, s.toggleHandsFree)
	case panel.Repeat:
		s.withPage(s.spell)
	case panel.Back:
		s.stepPage(s.Store.Before, speech.NoOlderScan)
	case panel.Next:
		s.stepPage(s.Store.After, speech.NoNewerScan)
	case panel.Mode:
		s.focus = inHelp
		s.announce(speech.Help)
		s.announce(speech.HelpTogether)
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
	s.announce(buttonHelp[event.Button])
}
