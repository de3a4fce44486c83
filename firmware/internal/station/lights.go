package station

import "vachak/firmware/internal/panel"

// What the Check light means.
const (
	checkDoubt    = panel.On
	checkTryAgain = panel.Slow
	checkCamera   = panel.Fast
	checkDisk     = panel.Double
	checkSound    = panel.Triple
)

// lights are a function of the state, so they cannot fall out of step with it.
func (s *Station) lights() panel.Lights {
	return panel.Lights{Ready: s.readyLight(), Busy: s.busyLight(), Check: s.checkLight()}
}

func (s *Station) readyLight() panel.Pattern {
	switch {
	case !s.started || s.isScanning() || s.faults.camera != nil:
		return panel.Off
	case s.mode == marksMode && s.marking.Accepted():
		return panel.On
	case s.mode == marksMode && s.lastResult == checkDoubt:
		return panel.Off
	case s.isHandsFree() || s.mode == marksMode:
		return panel.Slow
	}
	return panel.On
}

func (s *Station) busyLight() panel.Pattern {
	switch {
	case !s.started || s.isScanning() || s.copier.Busy():
		return panel.Fast
	case s.cursor.Playing():
		return panel.On
	case s.cursor.Paused():
		return panel.Slow
	}
	return panel.Off
}

// checkLight puts the last scan ahead of a sound fault: with no sound, the light is all that can tell of it.
func (s *Station) checkLight() panel.Pattern {
	switch {
	case s.faults.camera != nil:
		return checkCamera
	case s.faults.disk != nil:
		return checkDisk
	case s.examClosed:
		return checkDisk // as with a bad disk, books are not being saved
	case s.lastResult == panel.Off && s.narrator.Fault() != nil:
		return checkSound
	}
	return s.lastResult
}
