package station

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/speech"
)

const (
	powerOffFile = "poweroff" // in the service's runtime folder, where the system looks for it
	powerOffWait = 2 * time.Minute
)

var errSwitchedOff = errors.New("switched off by button")

var offPrompts = map[panel.Action]speech.Prompt{
	panel.OffBegun: speech.KeepHolding, panel.OffArmed: speech.LetGo, panel.OffDropped: speech.StaysOn,
}

// followHold talks a listener through the hold that switches off.
func (s *station) followHold(action panel.Action) {
	s.hush()
	s.held = action != panel.OffDropped
	s.announce(offPrompts[action])
}

// switchOff lets a scan and a copy finish, and starts nothing new.
func (s *station) switchOff() {
	s.log.Print("switching off")
	if s.offered {
		s.dropNotices(aboutStick)
	}
	s.quitting, s.switchingOff = true, true
	if s.isWorking() {
		s.announce(speech.Finishing)
	}
}

// farewell is the last thing said, given why the loop ended.
func (s *station) farewell(cause error) speech.Prompt {
	switch {
	case errors.Is(cause, errSwitchedOff) && s.hasPower:
		return speech.SwitchingOff
	case errors.Is(cause, errSwitchedOff), errors.Is(cause, errMended):
	case cause != nil && s.supervised:
		return speech.Restarting
	}
	return speech.Stopping
}

// powerOff asks the system to power off, and waits to be stopped. If that never comes, it fails, so
// that the station is started again and is not left on and deaf.
func powerOff(ctx context.Context, runtimeFolder string, dog watchdog) error {
	request := filepath.Join(runtimeFolder, powerOffFile)
	if err := os.WriteFile(request, nil, 0o644); err != nil {
		return fmt.Errorf("asking to power off: %w", err)
	}
	for start := time.Now(); time.Since(start) < powerOffWait; {
		dog.ping()
		select {
		case <-time.After(dog.every):
		case <-ctx.Done():
			return nil
		}
	}
	return errors.Join(errors.New("the system did not power off when asked"), os.Remove(request))
}
