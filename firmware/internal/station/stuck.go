package station

import (
	"vachak/firmware/internal/panel"
	"vachak/speech"
)

// jams is what the station does about buttons that stick. A button that sticks first passes for a
// long press, so what that did is taken back.
type jams struct {
	undoHold  map[panel.Button]func()
	scanStuck bool // so pages are scanned hands-free, whatever was chosen
}

func (j *jams) onStuck(button panel.Button, undo func()) {
	if j.undoHold == nil {
		j.undoHold = map[panel.Button]func(){}
	}
	j.undoHold[button] = undo
}

func (s *Station) buttonChanged(event panel.Event) {
	place, stuck := int64(event.Button)+1, event.Action == panel.Stuck
	about := aboutButton + topic(event.Button)
	if stuck {
		s.Log.Printf("button %d is stuck or loose", place)
		s.held = false
		s.notify(about, s.wording.Prompt(speech.ButtonStuck, place))
		if undo := s.undoHold[event.Button]; undo != nil {
			undo()
		}
		if event.Button == panel.Mode && s.focus.isAway() {
			s.closeMenu()
		}
	} else {
		s.Log.Printf("button %d works again", place)
		s.notify(about, s.wording.Prompt(speech.ButtonFree, place))
	}
	delete(s.undoHold, event.Button)
	if event.Button != panel.Scan {
		return
	}
	s.scanStuck = stuck
	if s.applyHandsFree(); !s.handsFree {
		s.announce(map[bool]speech.Prompt{true: speech.HandsFreeOn, false: speech.HandsFreeOff}[stuck])
	}
}

func (s *Station) isHandsFree() bool { return s.handsFree || s.scanStuck }

func (s *Station) applyHandsFree() { s.Camera.SetHandsFree(s.isHandsFree()) }
