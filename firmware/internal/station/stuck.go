package station

import (
	"fmt"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/station/narrator"
	"vachak/speech"
)

// buttonChanged takes a button that has stuck or come free.
func (s *Station) buttonChanged(event panel.Event) {
	place, stuck := int64(event.Button)+1, event.Action == panel.Stuck
	topic := narrator.Topic(fmt.Sprint("button ", place))
	if stuck {
		s.Log.Printf("button %d is stuck or loose", place)
		s.buttons.down = false
		s.notify(topic, speech.ButtonStuck, place)
		if undo := s.buttons.undoIfStuck[event.Button]; undo != nil {
			undo()
		}
		if event.Button == panel.Mode && s.focus.isOffPage() {
			s.closeMenu()
		}
	} else {
		s.Log.Printf("button %d works again", place)
		s.notify(topic, speech.ButtonFree, place)
	}
	delete(s.buttons.undoIfStuck, event.Button)
	if event.Button == panel.Scan {
		s.scanButtonChanged(stuck)
	}
}

// panelChanged takes pins that cannot be used yet, or that now can.
func (s *Station) panelChanged(missing bool) {
	if missing {
		s.Log.Print("there are no buttons, so the station keeps trying the pins")
		s.notify("panel", speech.NoButtons)
	} else {
		s.Log.Print("the buttons work now")
		s.notify("panel", speech.ButtonsBack)
	}
	s.scanButtonChanged(missing)
}

// scanButtonChanged has pages scanned hands-free for as long as Scan cannot be pressed.
func (s *Station) scanButtonChanged(unusable bool) {
	s.buttons.scanStuck = unusable
	s.applyHandsFree()
	if !s.handsFree {
		s.announceSwitch(unusable, speech.HandsFreeOn, speech.HandsFreeOff)
	}
}

func (s *Station) isHandsFree() bool { return s.handsFree || s.buttons.scanStuck }

func (s *Station) applyHandsFree() { s.Camera.SetHandsFree(s.isHandsFree()) }
