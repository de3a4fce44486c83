package station

import (
	"errors"

	"vachak/firmware/internal/panel"
	"vachak/speech"
)

var offPrompts = map[panel.Action]speech.Prompt{
	panel.OffBegun: speech.KeepHolding, panel.OffArmed: speech.LetGo, panel.OffDropped: speech.StaysOn,
}

// followHold talks a listener through the hold that switches off.
func (s *Station) followHold(action panel.Action) {
	s.hush()
	s.held = action != panel.OffDropped
	s.announce(offPrompts[action])
}

// switchOff lets a scan and a copy finish, and starts nothing new.
func (s *Station) switchOff() {
	s.Log.Print("switching off")
	if s.offered {
		s.dropNotices(aboutStick)
	}
	s.quitting, s.switchingOff = true, true
	if s.isWorking() {
		s.announce(speech.Finishing)
	}
}

// farewell is the last thing said, given why the loop ended.
func (s *Station) farewell(cause error) speech.Prompt {
	switch {
	case errors.Is(cause, ErrSwitchedOff) && s.CanPowerOff:
		return speech.SwitchingOff
	case errors.Is(cause, ErrSwitchedOff), errors.Is(cause, ErrSettingsMended):
	case cause != nil && s.Supervised:
		return speech.Restarting
	}
	return speech.Stopping
}
