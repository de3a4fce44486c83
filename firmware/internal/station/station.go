// Package station is the appliance's event loop: presses and frames in; speech, lights and records out.
//
// One goroutine owns all the state. Whatever is slow (capturing, recognising, saving, speaking, copying)
// runs elsewhere and comes back as an event, so a press is always answered at once.
//
// The packages beneath this one each keep their own state, and know neither the loop nor each other.
// The loop tells them what has happened and asks them what to do:
//
//	narrator  what is being said, and what becomes of it when it is interrupted
//	cursor    the listener's place in the open page
//	guide     when to say how the page should be moved
//	marking   the active exam, and its last sheet
//	usbcopy   USB sticks, and the copy under way
//
// To follow a page from button to voice, read buttons.go, scan.go, job.go and reading.go, in that order.
package station

import (
	"context"
	"errors"
	"sync"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/station/cursor"
	"vachak/firmware/internal/station/guide"
	"vachak/firmware/internal/station/marking"
	"vachak/firmware/internal/station/narrator"
	"vachak/firmware/internal/station/usbcopy"
	"vachak/firmware/internal/web"
	"vachak/speech"
)

const (
	tickEvery   = 5 * time.Second // to retry what has failed, and to notice what has timed out
	scanTimeout = 3 * time.Minute // far beyond the slowest page, so a scan that takes longer has hung
)

// The ways in which Run ends that its caller must act on.
var (
	ErrSwitchedOff    = errors.New("switched off by button")
	ErrSettingsMended = errors.New("the settings have been changed")
)

var errHungScan = errors.New("a scan has hung, and only a restart can clear it")

// Station is the loop and its state. Its Parts do not change once it is made.
type Station struct {
	Parts

	narrator *narrator.Narrator
	cursor   cursor.Cursor
	guide    guide.Guide
	marking  *marking.Session
	copier   *usbcopy.Copier
	remote   *remote

	mode       mode
	handsFree  bool
	focus      focus
	buttons    buttons
	faults     faults
	lastResult panel.Pattern // what the Check light says of the last scan or copy
	examClosed bool          // no marks are scanned, because the settings are broken
	doubtLevel string        // one of settings.DoubtLevels
	toneLesson readout.ToneLesson
	lastDate   time.Time // when the clock was last checked
	warmed     task      // the last whose models were loaded ahead

	started      bool // the camera has said whether it works
	quitting     bool
	switchingOff bool

	scanning   scanning
	looking    chan guide.Look   // not nil while the live view is being judged
	exporting  chan exportResult // not nil during an export
	background sync.WaitGroup
}

// New returns a station with the choices and the exam that were in use before a restart.
// An error starts with the key of the setting that is wrong.
func New(parts Parts) (*Station, error) {
	s := &Station{
		Parts:    parts,
		narrator: narrator.New(parts.Voice, speech.Wording{DigitByDigit: parts.Config.Speech.Numbers == "digits"}),
		marking:  marking.New(parts.Store, parts.NewCoverReader, parts.Log),
		copier:   usbcopy.New(parts.Port, parts.Config.Storage.Folder),
		focus:    onLines,
		buttons:  buttons{undoIfStuck: map[panel.Button]func(){}},
		scanning: scanning{arrivals: make(chan arrival)},
	}
	s.remote = newRemote(parts.Camera, s.marking)
	s.restoreChoices()
	if s.Fallback != nil && !s.Fallback.SameExam {
		s.closeExam()
	} else if err := s.resumeExam(); err != nil {
		return nil, err
	}
	return s, nil
}

// Remote returns the station as the review page sees it.
func (s *Station) Remote() web.Station { return s.remote }

// Run works until ctx ends, it is quit or switched off, or something hangs that only a restart can clear.
func (s *Station) Run(ctx context.Context) error {
	if s.Fallback != nil {
		s.announceFallback()
	}
	if s.mode == marksMode {
		s.Log.Printf("scanning marks into the exam %q", s.marking.Active().Name())
	}
	s.diskChanged(s.DiskFault)
	s.guide.Attend()
	s.lastDate = s.lastStoredDate()
	s.applyHandsFree()

	ctx, stop := context.WithCancel(ctx)
	presses, cameraEnded := make(chan panel.Event), make(chan error, 1)
	s.background.Go(func() { s.Panel.Run(ctx, presses) })
	s.background.Go(func() { cameraEnded <- s.Camera.Run(ctx) })
	s.background.Go(func() { s.expire(ctx) })

	err := s.loop(ctx, presses, cameraEnded)
	stop()
	close(s.remote.stopped)
	s.windDown(s.farewell(err))
	s.background.Wait()
	return err
}

func (s *Station) loop(ctx context.Context, presses <-chan panel.Event, cameraEnded <-chan error) error {
	ticks, pings := time.Tick(tickEvery), time.Tick(s.Watchdog.Every)
	looks, polls := time.Tick(guide.LookEvery), time.Tick(usbcopy.PollEvery)
	for {
		s.catchUp(ctx)
		if s.quitting && !s.isWorking() && !s.narrator.Speaking() {
			break
		}
		select {
		// People.
		case event := <-only(s.takesPresses(), presses):
			s.press(ctx, event)
		case event := <-s.remote.presses:
			s.press(ctx, panel.Event{Button: event.Button, Action: panel.Down})
			s.press(ctx, event)
		case asked := <-only(!s.isScanning(), s.remote.requests):
			s.serve(asked)

		// A page, from the camera to the voice.
		case frame := <-only(s.takesPages(), s.Camera.Pages()):
			s.scanFrame(ctx, frame)
		case arrived := <-s.scanning.arrivals:
			s.lineArrived(arrived)
		case result := <-s.scanning.done:
			s.finishScan(result)
		case err := <-s.narrator.Done():
			s.finishSpeech(err)

		// Guidance.
		case <-only(s.wantsLook(), looks):
			s.startLook(ctx)
		case look, ok := <-s.looking:
			s.finishLook(look, ok)

		// Copies.
		case result := <-s.exporting:
			s.finishExport(result)
		case <-only(s.started && (!s.quitting || s.copier.Busy()), polls):
			s.pollSticks()
		case result := <-s.copier.Done():
			s.copier.Finish()
			s.reportCopy(result)

		// Health.
		case fault := <-s.Camera.Health():
			s.cameraChanged(fault)
		case <-pings:
			if s.isScanning() && time.Since(s.scanning.startedAt) > scanTimeout {
				return errHungScan
			}
			s.Watchdog.Ping()
		case <-only(!s.switchingOff, ticks):
			if s.canLeaveFallback() {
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
	if !s.isScanning() {
		s.copier.Start(ctx) // only now, so that the copy has the page that was being scanned
		if !s.buttons.down {
			s.narrator.ResumeNotices()
		}
	}
	s.warmUp(ctx)
	s.show()
}

// only returns a channel that never delivers, unless wanted.
func only[T any](wanted bool, channel <-chan T) <-chan T {
	if !wanted {
		return nil
	}
	return channel
}

func (s *Station) takesPresses() bool { return !s.ScriptedPresses || s.started && !s.isScanning() }

func (s *Station) takesPages() bool {
	listening := s.narrator.Speaking() || s.cursor.Paused()
	return s.started && !s.quitting && !s.isScanning() && !s.focus.isOffPage() && (!s.PagesWait || !listening)
}

func (s *Station) isWorking() bool { return s.isScanning() || s.exporting != nil || s.copier.Busy() }

// isIdle reports whether the station could speak unasked, or restart, and disturb nobody.
func (s *Station) isIdle() bool {
	return !s.narrator.Speaking() && !s.cursor.Playing() && !s.buttons.down && !s.focus.isOffPage() && !s.quitting && !s.isWorking()
}
