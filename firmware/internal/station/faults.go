package station

import (
	"errors"

	"vachak/firmware/internal/store"
	"vachak/speech"
)

// faults are what is wrong now. Each is announced when it starts and when it ends.
type faults struct {
	camera error
	sound  error // the voice or the card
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
		s.announce(speech.CameraBack)
	}
}

func (s *Station) announceCamera() {
	if s.faults.camera != nil {
		s.announce(promptFor(s.faults.camera, speech.CameraFault))
		return
	}
	if s.mode == marksMode {
		s.announce(speech.MarksMode)
		return
	}
	s.announce(speech.Ready)
	// These outlast a restart, and would otherwise puzzle the next listener.
	if s.mode == digitsMode && s.wording.Lang != "en" {
		s.announce(speech.DigitsMode)
	}
	if s.handsFree && !s.PagesWait {
		s.announce(speech.HandsFreeOn)
	}
}

func (s *Station) soundChanged(fault error) {
	before := s.faults.sound
	s.faults.sound = fault
	switch {
	case fault != nil && before == nil:
		s.Log.Printf("sound: %v", fault)
	case fault == nil && before != nil:
		s.Log.Print("sound works again")
		// Whatever was said meanwhile went unheard.
		if s.faults.disk != nil {
			s.announce(diskPrompt(s.faults.disk))
		}
		if s.started && !s.speaking() {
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
		s.announce(diskPrompt(fault))
	case fault == nil && before != nil:
		s.Log.Print("storage works again")
		s.announce(speech.DiskBack)
	}
}

func (s *Station) saveEnded(err error) {
	if s.faults.saveFailed = err != nil; err != nil {
		s.warn(speech.NotSaved)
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
	if s.scanning != nil || s.speaking() {
		return
	}
	if s.faults.sound != nil && !errors.Is(s.faults.sound, speech.ErrVoice) {
		s.announce(speech.SoundBack)
	}
	if s.faults.disk != nil && !s.faults.saveFailed {
		s.diskChanged(s.Store.Check())
	}
}
