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

	// ReadCover, if set, reads every cover in place of the exam's own reader.
	ReadCover func(context.Context, image.Image) (marks.Sheet, error)
}

// Run builds the station that the settings describe, and runs it until ctx ends. It refuses data that
// is in use or too new, pins that do not exist, a bad model, and a new exam's bad form or roster;
// any other fault it announces and rides out.
func Run(ctx context.Context, config settings.Settings, host Host) error {
	err := runWith(ctx, config, host)
	switch {
	case !errors.Is(err, errSwitchedOff):
		return err
	case runtimeFolder() == "":
		return nil
	}
	return powerOff(ctx, runtimeFolder(), systemWatchdog())
}

func runWith(ctx context.Context, config settings.Settings, host Host) error {
	logger := log.New(host.Screen, "", 0)
	scans := store.NewWriter(config.Storage.Folder)
	defer scans.Close()
	diskFault := scans.Check()
	if errors.Is(diskFault, store.ErrInUse) || errors.Is(diskFault, store.ErrNewer) {
		return diskFault
	}
	face, scripted, err := newPanel(config.Panel, host, logger)
	if err != nil {
		return err
	}
	queue := newQueue(config.Speech, logger)
	defer queue.Close()

	learner := newLearner(config, logger)
	s := &station{parts: parts{
		config: config, camera: NewCamera(config.Camera, scans.Seen), panel: face, voice: queue, store: scans,
		aim: pipeline.Aim, learner: learner, text: host.Text, log: logger,
		newReader: func(e *exam.Exam) (readCoverFunc, error) { return newCoverReader(e, learner) },
		port:      stick.Port{Folder: config.Storage.StickFolder, Table: stick.SystemMounts},
		watchdog:  systemWatchdog(), supervised: isService(), hasPower: runtimeFolder() != "",
		wording: speech.Wording{DigitByDigit: config.Speech.Numbers == "digits"},
		batch:   config.Camera.Source == "folder", script: scripted,
	}}
	if host.ReadCover != nil {
		s.newReader = func(*exam.Exam) (readCoverFunc, error) { return host.ReadCover, nil }
	}
	s.preview, _ = s.camera.(camera.Previewer)
	s.restoreChoices()
	s.control = newControl(s.parts)
	if s.read, err = adapted(host.Read, config, learner); err == nil {
		err = s.resumeExam(config)
	}
	if err != nil {
		if isService() {
			AnnounceBadSettings(ctx, config)
		}
		return err
	}
	logger.Printf("keeping scans in %s", config.Storage.Folder)
	if s.batch {
		logger.Printf("watching %s for pictures", config.Camera.Path)
	}
	if s.mode == marksMode {
		logger.Printf("scanning marks into the exam %q", s.desk.wanted.Name)
	}
	s.diskChanged(diskFault)
	s.studyAhead()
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

// AnnounceBadSettings tells a listener with no screen why the station does not start.
func AnnounceBadSettings(ctx context.Context, config settings.Settings) {
	// With a failed voice there is still a tone, and with no card nobody to tell.
	chosen, _ := config.LoadChoices()
	sound, _ := speech.Voice{Volume: chosen.Volume}.Render(ctx, speech.Wording{Lang: chosen.Language}.Prompt(speech.SettingsFault))
	_ = speech.Speaker{Device: config.Speech.Device}.Play(ctx, sound)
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

func newQueue(config settings.Speech, logger *log.Logger) *speech.Queue {
	speaker, folder := speech.Speaker{Device: config.Device}, speech.Folder(config.Folder)
	outputs := map[string]speech.Output{
		"speaker": speaker, "wav": folder, "auto": &speakerOrFolder{speaker: speaker, folder: folder, log: logger},
	}
	return speech.NewQueue(speech.Voice{}, outputs[config.Output])
}

// speakerOrFolder writes WAV files for as long as there is no sound card.
type speakerOrFolder struct {
	speaker speech.Speaker
	folder  speech.Folder
	log     *log.Logger
	told    bool
}

func (o *speakerOrFolder) Play(ctx context.Context, sound speech.Sound) error {
	err := o.speaker.Play(ctx, sound)
	if !errors.Is(err, speech.ErrNoSoundCard) {
		return err
	}
	if !o.told {
		o.told = true
		o.log.Printf("%v, so speech goes to WAV files in %s", err, o.folder)
	}
	return o.folder.Play(ctx, sound)
}
