// Package station is the appliance's state machine: presses and frames in; speech, lights and records out.
//
// One goroutine owns all the state. Whatever is slow (capturing, reading, saving, speaking) runs
// elsewhere and comes back as an event, so a press is always answered at once.
package station

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/web"
	"vachak/speech"
)

const (
	tickEvery = 5 * time.Second // to retry what has failed
	hungScan  = 3 * time.Minute
	stopGrace = 3 * time.Second  // for the last scan, and again for the last word
	lastWords = 20 * time.Second // in its place, when nobody is waiting for the station to stop
)

// The ways in which Run ends that its caller must act on.
var (
	ErrSwitchedOff    = errors.New("switched off by button")
	ErrSettingsMended = errors.New("the settings have been changed")
)

var errHungScan = errors.New("a scan has hung, and only a restart can clear it")

// Station is a reading station. Its methods, apart from Remote, belong to one goroutine.
type Station struct {
	Parts
	wording    speech.Wording
	warm       func(context.Context, task) // nil if nothing is to be loaded ahead
	mode       mode
	handsFree  bool
	manner     speech.Voice // the speed and volume
	control    *control
	background sync.WaitGroup
	examClosed bool // no marks are scanned, because the settings are broken
	warmed     task
	date       time.Time // at the last look at the clock

	started      bool // the camera has said whether it works
	quitting     bool
	switchingOff bool
	scanning     chan outcome // not nil during a scan
	scanStarted  time.Time
	arrivals     chan arrival
	looking      chan look     // not nil while the guide looks
	exporting    chan exported // not nil during an export
	lastScan     panel.Pattern // what the Check light says of it
	faults       faults

	focus         focus
	held          bool // a button is down
	cutOff        bool // and it stopped the page being read
	toneExplained bool // the listener has been told what the soft tone means
	guide         guide

	narrator
	reading
	marking
	copier
	jams
}

// New returns a station with the choices and the exam that were in use before a restart.
// An error starts with the key of the setting that is wrong.
func New(parts Parts) (*Station, error) {
	s := &Station{Parts: parts, control: newControl(parts)}
	if parts.WarmUp {
		s.warm = warmer(parts.Read, parts.Learner)
	}
	s.wording.DigitByDigit = parts.Config.Speech.Numbers == "digits"
	s.restoreChoices()
	return s, s.takeUpSettings()
}

// Remote returns the station as the review page sees it.
func (s *Station) Remote() web.Station { return s.control }

// Run works until ctx ends, it is quit or switched off, or something hangs that only a restart can clear.
func (s *Station) Run(ctx context.Context) error {
	if s.mode == marksMode {
		s.Log.Printf("scanning marks into the exam %q", s.desk.wanted.Name)
	}
	s.diskChanged(s.DiskFault)
	ctx, stop := context.WithCancel(ctx)
	events, cameraEnded := make(chan panel.Event), make(chan error, 1)
	s.focus, s.arrivals = onLines, make(chan arrival)
	s.guide.attend()
	s.date = s.lastStoredDate()
	s.applyHandsFree()
	s.background.Go(func() { s.Panel.Run(ctx, events) })
	s.background.Go(func() { cameraEnded <- s.Camera.Run(ctx) })
	steady := s.Parts
	s.background.Go(func() { steady.expire(ctx) })

	err := s.loop(ctx, events, cameraEnded)
	stop()
	close(s.control.stopped)
	s.windDown(s.farewell(err))
	s.background.Wait()
	return err
}

func (s *Station) loop(ctx context.Context, events <-chan panel.Event, cameraEnded <-chan error) error {
	tick := time.NewTicker(tickEvery)
	defer tick.Stop()
	looks := time.NewTicker(lookEvery)
	defer looks.Stop()
	pings := time.NewTicker(s.Watchdog.Every)
	defer pings.Stop()
	sticks := time.NewTicker(stickLookEvery)
	defer sticks.Stop()
	for s.catchUp(ctx); !s.quitting || s.isWorking() || s.speaking(); s.catchUp(ctx) {
		select {
		case event := <-only(s.takesPresses(), events):
			s.press(ctx, event)
		case event := <-s.control.presses:
			s.press(ctx, panel.Event{Button: event.Button, Action: panel.Down})
			s.press(ctx, event)
		case change := <-only(s.scanning == nil, s.control.desks):
			err := s.useDesk(change.desk)
			s.show() // before the answer, so that the page finds the new exam
			change.done <- err
		case frame := <-only(s.takesPages(), s.Camera.Pages()):
			s.scanFrame(ctx, frame)
		case arrived := <-s.arrivals:
			s.lineArrived(arrived)
		case result := <-s.scanning:
			s.finishScan(result)
		case <-only(s.wantsLook(), looks.C):
			s.startLook(ctx)
		case seen := <-s.looking:
			s.finishLook(seen)
		case result := <-s.exporting:
			s.finishExport(result)
		case <-only(s.started && (!s.quitting || s.isCopying()), sticks.C):
			s.lookForSticks()
		case result := <-s.copying:
			s.finishCopy(result)
		case err := <-s.spoken:
			s.finishSpeech(err)
		case fault := <-s.Camera.Health():
			s.cameraChanged(fault)
		case <-pings.C:
			if s.scanning != nil && time.Since(s.scanStarted) > hungScan {
				return errHungScan
			}
			s.Watchdog.Ping()
		case <-only(!s.switchingOff, tick.C):
			if s.canTakeUpFile() {
				return ErrSettingsMended
			}
			s.retryFaults()
			s.checkClock()
			s.closeIdleMenu()
		case err := <-cameraEnded:
			return err
		case <-ctx.Done():
			return nil
		}
	}
	if s.switchingOff {
		return ErrSwitchedOff
	}
	return nil
}

// catchUp starts what was waiting for the last event.
func (s *Station) catchUp(ctx context.Context) {
	if s.toCopy != nil && s.scanning == nil {
		s.startCopy(ctx)
	}
	s.resumeNotices()
	s.warmUp(ctx)
	s.show()
}

func (s *Station) isWorking() bool { return s.scanning != nil || s.exporting != nil || s.isCopying() }

// only returns a channel that never delivers, unless wanted.
func only[T any](wanted bool, channel <-chan T) <-chan T {
	if !wanted {
		return nil
	}
	return channel
}

func (s *Station) takesPresses() bool {
	return !s.ScriptedPresses || s.started && s.scanning == nil
}

func (s *Station) takesPages() bool {
	listening := s.speaking() || s.paused
	return s.started && !s.quitting && s.scanning == nil && !s.focus.isAway() && (!s.PagesWait || !listening)
}

// windDown lets a scan that is being saved finish, and says goodbye.
func (s *Station) windDown(farewell speech.Prompt) {
	s.hush()
	grace := lastWords
	if farewell == speech.Stopping {
		grace = stopGrace
	}
	if s.scanning != nil {
		select {
		case result := <-s.scanning:
			s.record(result)
		case <-time.After(stopGrace):
		}
	}
	said, late := s.Voice.Say(s.wording.Prompt(farewell)), time.After(grace)
	for {
		select {
		case err := <-said:
			if err != nil && s.faults.sound == nil {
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

// record prints a scan's text and logs what became of it.
func (s *Station) record(result outcome) {
	if result.problem != nil {
		if !errors.Is(result.problem, context.Canceled) {
			s.Log.Print(result.problem)
		}
		return
	}
	if result.cover != nil {
		s.recordCover(result)
		return
	}
	fmt.Fprintln(s.Text, result.scan.Page.Text)
	if result.saveErr != nil {
		s.Log.Printf("%s: NOT saved: %v", result.scan.Source, result.saveErr)
		return
	}
	s.Log.Printf("%s: saved as scan %d", result.scan.Source, result.scan.Number)
}
