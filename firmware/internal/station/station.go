// Package station is the appliance's state machine: presses and frames in; speech, lights and records out.
//
// One goroutine owns all the state. Whatever is slow (capturing, reading, saving, speaking) runs
// elsewhere and comes back as an event, so a press is always answered at once.
package station

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"sync"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/learning"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

const (
	tickEvery = 5 * time.Second // to retry what has failed
	hungScan  = 3 * time.Minute
	stopGrace = 3 * time.Second  // for the last scan, and again for the last word
	lastWords = 20 * time.Second // in its place, when nobody is waiting for the station to stop
)

var errHungScan = errors.New("a scan has hung, and only a restart can clear it")

// ReadFunc is pipeline.Read.
type ReadFunc func(context.Context, image.Image, pipeline.Options) (pipeline.Page, error)

// voice is a speech.Queue.
type voice interface {
	Say(speech.Script) <-chan error
	SetVoice(speech.Voice)
	Warm(speech.Wording)
	Interrupt()
}

// eye is a camera that the review page can look through.
type eye interface {
	camera.Source
	camera.Viewer
}

// parts are what a station is made of.
type parts struct {
	config    settings.Settings
	camera    eye
	preview   camera.Previewer // nil if the camera has no live view
	aim       func(image.Image) pipeline.Framing
	panel     panel.Panel
	voice     voice
	store     *store.Store
	read      ReadFunc
	warm      func(context.Context, task) // nil if nothing is to be loaded ahead
	now       func() time.Time
	newReader func(*exam.Exam) (readCoverFunc, error)
	learner   *learning.Learner
	text      io.Writer // receives the text of each scan
	log       *log.Logger
	port      stick.Port
	watchdog  watchdog

	wording speech.Wording
	batch   bool // pages can wait, as files do, so each is spoken to its end
	script  bool // presses come from a program, so they wait for a scan to finish

	supervised bool // it is started again if it fails
	hasPower   bool // it can have the system power off
}

type station struct {
	parts
	mode       mode
	handsFree  bool
	manner     speech.Voice // the speed and volume
	control    *control
	background sync.WaitGroup
	makeshift  *makeshift // nil unless the settings are broken
	examClosed bool       // and for that reason no marks are scanned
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

// run works until ctx ends, it is quit or switched off, or something hangs that only a restart can clear.
func (s *station) run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	events, cameraEnded := make(chan panel.Event), make(chan error, 1)
	s.focus, s.arrivals = onLines, make(chan arrival)
	s.guide.attend()
	s.date = s.lastStoredDate()
	s.applyHandsFree()
	s.background.Go(func() { s.panel.Run(ctx, events) })
	s.background.Go(func() { cameraEnded <- s.camera.Run(ctx) })
	steady := s.parts
	s.background.Go(func() { steady.expire(ctx) })

	err := s.loop(ctx, events, cameraEnded)
	stop()
	close(s.control.stopped)
	s.windDown(s.farewell(err))
	s.background.Wait()
	return err
}

func (s *station) loop(ctx context.Context, events <-chan panel.Event, cameraEnded <-chan error) error {
	tick := time.NewTicker(tickEvery)
	defer tick.Stop()
	looks := time.NewTicker(lookEvery)
	defer looks.Stop()
	pings := time.NewTicker(s.watchdog.every)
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
		case frame := <-only(s.takesPages(), s.camera.Pages()):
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
		case fault := <-s.camera.Health():
			s.cameraChanged(fault)
		case <-pings.C:
			if s.scanning != nil && time.Since(s.scanStarted) > hungScan {
				return errHungScan
			}
			s.watchdog.ping()
		case <-only(!s.switchingOff, tick.C):
			if s.canTakeUpFile() {
				return errMended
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
		return errSwitchedOff
	}
	return nil
}

// catchUp starts what was waiting for the last event.
func (s *station) catchUp(ctx context.Context) {
	if s.toCopy != nil && s.scanning == nil {
		s.startCopy(ctx)
	}
	s.resumeNotices()
	s.warmUp(ctx)
	s.show()
}

func (s *station) isWorking() bool { return s.scanning != nil || s.exporting != nil || s.isCopying() }

// only returns a channel that never delivers, unless wanted.
func only[T any](wanted bool, channel <-chan T) <-chan T {
	if !wanted {
		return nil
	}
	return channel
}

func (s *station) takesPresses() bool {
	return !s.script || s.started && s.scanning == nil
}

func (s *station) takesPages() bool {
	listening := s.speaking() || s.paused
	return s.started && !s.quitting && s.scanning == nil && !s.focus.isAway() && (!s.batch || !listening)
}

// windDown lets a scan that is being saved finish, and says goodbye.
func (s *station) windDown(farewell speech.Prompt) {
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
	said, late := s.voice.Say(s.wording.Prompt(farewell)), time.After(grace)
	for {
		select {
		case err := <-said:
			if err != nil && s.faults.sound == nil {
				s.log.Printf("sound: %v", err)
			}
			return
		case <-only(s.switchingOff, time.After(s.watchdog.every)):
			s.watchdog.ping()
		case <-late:
			return
		}
	}
}

// record prints a scan's text and logs what became of it.
func (s *station) record(result outcome) {
	if result.problem != nil {
		if !errors.Is(result.problem, context.Canceled) {
			s.log.Print(result.problem)
		}
		return
	}
	if result.cover != nil {
		s.recordCover(result)
		return
	}
	fmt.Fprintln(s.text, result.scan.Page.Text)
	if result.saveErr != nil {
		s.log.Printf("%s: NOT saved: %v", result.scan.Source, result.saveErr)
		return
	}
	s.log.Printf("%s: saved as scan %d", result.scan.Source, result.scan.Number)
}
