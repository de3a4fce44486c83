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

	"github.com/coreos/go-systemd/v22/daemon"
	"periph.io/x/conn/v3/gpio"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/speech"
)

const centimetresPerMetre = 100

// Host is what a station needs from the process that it runs in.
type Host struct {
	Keys   io.Reader
	Text   io.Writer // receives the text of each scan
	Screen io.Writer // receives the log, and the lights if there are no pins
	Pin    func(name string) gpio.PinIO
	Read   ReadFunc
	Warm   bool // load the models and start the voice before the first press

	// ReadCover, if set, reads every cover in place of the exam's own reader.
	ReadCover func(context.Context, image.Image) (marks.Sheet, error)
}

// Run builds the station that the settings describe, and runs it until ctx ends. It refuses data that
// is in use or too new, pins that do not exist, a bad model, and a new exam's bad form or roster;
// any other fault it announces and rides out.
func Run(ctx context.Context, config settings.Settings, host Host) error {
	return runOn(ctx, config, host, nil)
}

// runOn asks to power off only when the data has been closed.
func runOn(ctx context.Context, config settings.Settings, host Host, makeshift *makeshift) error {
	err := assembleAndRun(ctx, config, host, makeshift)
	switch {
	case !errors.Is(err, errSwitchedOff):
		return err
	case runtimeFolder() == "":
		return nil
	}
	return powerOff(ctx, runtimeFolder(), systemWatchdog())
}

func assembleAndRun(ctx context.Context, config settings.Settings, host Host, makeshift *makeshift) error {
	logger := log.New(host.Screen, "", 0)
	scans := store.NewWriter(config.Storage.Folder)
	defer scans.Close()
	diskFault := scans.Check()
	if errors.Is(diskFault, store.ErrInUse) || errors.Is(diskFault, store.ErrNewer) {
		return diskFault
	}
	queue := speech.NewQueue(speech.Voice{}, newOutput(config.Speech, logger))
	defer queue.Close()
	s := &station{makeshift: makeshift, parts: parts{config: config, voice: queue, store: scans, log: logger}}
	if err := s.assemble(host); errors.Is(err, panel.ErrNoGPIO) {
		return err // the pins may yet appear, and the next start will find them
	} else if err != nil {
		return badSetting{err}
	}
	logger.Printf("keeping scans in %s", config.Storage.Folder)
	if s.batch {
		logger.Printf("watching %s for pictures", config.Camera.Path)
	}
	if s.mode == marksMode {
		logger.Printf("scanning marks into the exam %q", s.desk.wanted.Name)
	}
	if s.diskChanged(diskFault); s.supervised && makeshift == nil {
		if err := config.KeepAsLastGood(); err != nil {
			logger.Printf("the settings are not kept for a day when they are broken: %v", err)
		}
	}
	ctx, stop := context.WithCancel(ctx)
	var page sync.WaitGroup
	defer page.Wait()
	defer stop()
	if config.Web.Enabled {
		page.Go(func() { s.control.serve(ctx, config.Web) })
	}
	tellSystem(daemon.SdNotifyReady)
	return s.run(ctx)
}

// assemble adds the parts that the settings describe. An error starts with the key that is wrong.
func (s *station) assemble(host Host) (err error) {
	config, learner := s.config, newLearner(s.config, s.log)
	if s.panel, s.script, err = newPanel(config.Panel, host, s.log); err != nil {
		return err
	}
	if s.read, err = adapted(host.Read, config, learner); err != nil {
		return err
	}
	if host.Warm {
		s.warm = warmer(s.read, learner)
	}
	s.newReader = func(e *exam.Exam) (readCoverFunc, error) {
		if host.ReadCover != nil {
			return host.ReadCover, nil
		}
		return newCoverReader(e, learner)
	}
	source := NewCamera(config.Camera, s.store.Seen)
	source.(camera.Pacer).Pace()
	if streamer, ok := source.(camera.Streamer); ok {
		streamer.DecodeWith(pipeline.Decode)
	}
	s.camera, s.batch = source.(eye), config.Camera.Source == "folder"
	s.preview, _ = source.(camera.Previewer)
	s.aim, s.learner, s.text, s.now = pipeline.Aim, learner, host.Text, time.Now
	s.port = stick.Port{Folder: config.Storage.StickFolder, Table: stick.SystemMounts}
	s.watchdog, s.supervised, s.hasPower = systemWatchdog(), isService(), runtimeFolder() != ""
	s.wording.DigitByDigit = config.Speech.Numbers == "digits"
	s.restoreChoices()
	s.control = newControl(s.parts)
	return s.takeUpSettings()
}

// NewCamera returns the source that the settings name. A watched folder passes over the files that are seen.
func NewCamera(config settings.Camera, seen func(key string) bool) camera.Source {
	size := image.Pt(config.Width, config.Height)
	switch config.Source {
	case "auto":
		return camera.Auto(config.Path, size, config.FocusCM/centimetresPerMetre)
	case "pi":
		return camera.Pi(size, config.FocusCM/centimetresPerMetre)
	case "video":
		return camera.Video(config.Path)
	case "folder":
		return camera.Folder(config.Path, func(path string) (camera.Document, error) { return pipeline.Open(path) }, seen)
	}
	return camera.USB(config.Path, size)
}

func newPanel(config settings.Panel, host Host, logger *log.Logger) (face panel.Panel, scripted bool, err error) {
	if config.Use != "keyboard" {
		pins, err := panel.NewGPIO(config.Wiring(), time.Duration(config.LongPressMS)*time.Millisecond, host.Pin)
		if !errors.Is(err, panel.ErrNoGPIO) {
			return pins, false, err
		}
		if config.Use == "gpio" {
			return nil, false, fmt.Errorf("panel.use: %w", err)
		}
		logger.Printf("%v, so the keyboard stands in", err)
	}
	keyboard := panel.NewKeyboard(host.Keys, host.Screen)
	return keyboard, keyboard.Scripted(), nil
}
