package station

import (
	"errors"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/speech"
)

const (
	stopGrace       = 3 * time.Second  // for the last scan, and again for the farewell, while someone waits for the process to end
	farewellTimeout = 20 * time.Second // for a farewell that nobody is waiting on, which may be long
)

var offPrompts = map[panel.Action]speech.Prompt{
	panel.OffBegun: speech.KeepHolding, panel.OffArmed: speech.LetGo, panel.OffDropped: speech.StaysOn,
}

// followHold talks a listener through the hold that switches off.
func (s *Station) followHold(action panel.Action) {
	s.interrupt()
	s.buttons.down = action != panel.OffDropped
	s.narrator.Announce(offPrompts[action])
}

// switchOff lets a scan and a copy finish, and starts nothing new.
func (s *Station) switchOff() {
	s.Log.Print("switching off")
	if s.copier.Offered() {
		s.narrator.DropNotices(aboutStick)
	}
	s.quitting, s.switchingOff = true, true
	if s.isWorking() {
		s.narrator.Announce(speech.Finishing)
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

// windDown lets a scan that is being saved finish, and says goodbye.
func (s *Station) windDown(farewell speech.Prompt) {
	s.interrupt()
	grace := farewellTimeout
	if farewell == speech.Stopping {
		grace = stopGrace
	}
	if s.isScanning() {
		select {
		case result := <-s.scanning.done:
			s.record(result)
		case <-time.After(stopGrace):
		}
	}
	s.narrator.Announce(farewell)
	for late := time.After(grace); ; {
		select {
		case err := <-s.narrator.Done():
			if err != nil && s.narrator.Fault() == nil {
				s.Log.Printf("sound: %v", err)
			}
			return
		case <-only(s.switchingOff, time.After(s.Watchdog.Every)):
			s.Watchdog.Ping()
		case <-late:
			return
		}
	}
}
