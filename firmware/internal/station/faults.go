package station

import (
	"errors"

	"vachak/firmware/internal/store"
	"vachak/speech"
)

// faults are what is wrong now. Each is announced when it starts and when it ends.
// The narrator keeps any fault of the sound.
type faults struct {
	camera error
	disk   error

	// A disk that passes a check may still have no room for a picture, so once a save has failed,
	// only a save can show that it works again.
	saveFailed bool
}

func (s *Station) cameraChanged(fault error) {
	first, before := !s.started, s.faults.camera
	s.started, s.faults.camera = true, fault
	switch {
	case fault != nil:
		s.Log.Print(fault)
		s.announceCamera()
	case first:
		s.Log.Print("ready")
		s.announceCamera()
	case before != nil:
		s.Log.Print("pictures are arriving again")
		s.narrator.Announce(speech.CameraBack)
	}
}

func (s *Station) announceCamera() {
	if s.faults.camera != nil {
		s.narrator.Announce(promptFor(s.faults.camera, speech.CameraFault))
		return
	}
	if s.mode == marksMode {
		s.narrator.Announce(speech.MarksMode)
		return
	}
	s.narrator.Announce(speech.Ready)
	// These outlast a restart, and would otherwise puzzle the next listener.
	if s.mode == digitsMode && s.language() != "en" {
		s.narrator.Announce(speech.DigitsMode)
	}
	if s.handsFree && !s.PagesWait {
		s.narrator.Announce(speech.HandsFreeOn)
	}
}

func (s *Station) soundChanged(before, fault error) {
	switch {
	case fault != nil && before == nil:
		s.Log.Printf("sound: %v", fault)
	case fault == nil && before != nil:
		s.Log.Print("sound works again")
		// Whatever was said meanwhile went unheard.
		if s.faults.disk != nil {
			s.narrator.Announce(diskPrompt(s.faults.disk))
		}
		if s.started && !s.narrator.Speaking() {
			s.announceCamera()
		}
	}
}

func (s *Station) diskChanged(fault error) {
	before := s.faults.disk
	s.faults.disk = fault
	switch {
	case fault != nil && before == nil:
		s.Log.Printf("storage: %v", fault)
		s.narrator.Announce(diskPrompt(fault))
	case fault == nil && before != nil:
		s.Log.Print("storage works again")
		s.narrator.Announce(speech.DiskBack)
	}
}

func (s *Station) saveEnded(err error) {
	s.faults.saveFailed = err != nil
	if err != nil {
		s.narrator.Warn(speech.NotSaved)
	}
	s.diskChanged(err)
}

func diskPrompt(fault error) speech.Prompt {
	if store.IsFull(fault) {
		return speech.DiskFull
	}
	return speech.DiskFault
}

// retryFaults probes what does not report its own recovery. A failed voice is left until there is
// something to say, since each try sounds its tone.
func (s *Station) retryFaults() {
	if s.isScanning() || s.narrator.Speaking() {
		return
	}
	if s.narrator.Fault() != nil && !errors.Is(s.narrator.Fault(), speech.ErrVoice) {
		s.narrator.Announce(speech.SoundBack)
	}
	if s.faults.disk != nil && !s.faults.saveFailed {
		s.diskChanged(s.Store.Check())
	}
}
