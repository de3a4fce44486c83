// Package app builds a station from its settings and runs it: the devices, the readers, the review page,
// systemd, and the fallback for settings that are broken.
package app

import (
	"context"
	"errors"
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
	"vachak/firmware/internal/station"
	"vachak/firmware/internal/station/marking"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/store"
	"vachak/firmware/internal/web"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/speech"
)

// Host is what a station needs from the process that it runs in.
type Host struct {
	Keys   io.Reader
	Text   io.Writer // receives the text of each scan
	Screen io.Writer // receives the log, and the lights if there are no pins
	Pin    func(name string) gpio.PinIO
	Read   station.ReadFunc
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
func runOn(ctx context.Context, config settings.Settings, host Host, fallback *station.Fallback) error {
	err := assembleAndRun(ctx, config, host, fallback)
	switch {
	case !errors.Is(err, station.ErrSwitchedOff):
		return err
	case runtimeFolder() == "":
		return nil
	}
	return powerOff(ctx, runtimeFolder(), systemWatchdog())
}

func assembleAndRun(ctx context.Context, config settings.Settings, host Host, fallback *station.Fallback) error {
	logger := log.New(host.Screen, "", 0)
	scans := store.NewWriter(config.Storage.Folder)
	defer scans.Close()
	diskFault := scans.Check()
	if errors.Is(diskFault, store.ErrInUse) || errors.Is(diskFault, store.ErrNewer) {
		return diskFault
	}
	var piper *speech.Piper
	if config.Speech.Piper != "" && len(config.Speech.Command) == 0 {
		piper = speech.NewPiper(config.Speech.Piper, func(err error) { logger.Print(err) })
		defer piper.Close()
	}
	queue := speech.NewQueue(speech.Voice{}, newOutput(config.Speech, logger))
	defer queue.Close()
	parts := station.Parts{Config: config, Voice: queue, Piper: piper, Store: scans, Log: logger, DiskFault: diskFault, Fallback: fallback}
	s, err := assemble(parts, host)
	if errors.Is(err, panel.ErrNoGPIO) {
		return err // no other settings would bring the pins
	} else if err != nil {
		return badSetting{err}
	}
	logger.Printf("keeping scans in %s", config.Storage.Folder)
	if config.Camera.Source == "folder" {
		logger.Printf("watching %s for pictures", config.Camera.Path)
	}
	if isService() && fallback == nil {
		if err := config.KeepAsLastGood(); err != nil {
			logger.Printf("the settings are not kept for a day when they are broken: %v", err)
		}
	}
	ctx, stop := context.WithCancel(ctx)
	var server sync.WaitGroup
	defer server.Wait()
	defer stop()
	if config.Web.Enabled {
		server.Go(func() { serveReviewPage(ctx, config.Web, s) })
	}
	tellSystem(daemon.SdNotifyReady)
	return s.Run(ctx)
}

// assemble adds to a voice, a store and a log the other parts that the settings describe.
// An error starts with the key that is wrong.
func assemble(parts station.Parts, host Host) (_ *station.Station, err error) {
	config, learner := parts.Config, newLearner(parts.Config, parts.Log)
	if parts.Panel, parts.ScriptedPresses, err = newPanel(config.Panel, host, parts.Log); err != nil {
		return nil, err
	}
	if parts.Read, err = newPageReader(host.Read, config, learner); err != nil {
		return nil, err
	}
	parts.NewCoverReader = func(e *exam.Exam) (marking.ReadFunc, error) {
		if host.ReadCover != nil {
			return host.ReadCover, nil
		}
		return newCoverReader(e, learner)
	}
	source := NewCamera(config.Camera, parts.Store.Seen)
	source.(camera.Pacer).Pace()
	if streamer, ok := source.(camera.Streamer); ok {
		streamer.DecodeWith(pipeline.Decode)
	}
	parts.Camera, parts.PagesWait = source.(station.Camera), config.Camera.Source == "folder"
	parts.Preview, _ = source.(camera.Previewer)
	parts.Aim, parts.Learner, parts.Text, parts.Now, parts.WarmUp = pipeline.Aim, learner, host.Text, time.Now, host.Warm
	parts.Port = stick.Port{Folder: config.Storage.StickFolder, Table: stick.SystemMounts}
	parts.Watchdog, parts.Supervised, parts.CanPowerOff = systemWatchdog(), isService(), runtimeFolder() != ""
	return station.New(parts)
}

// serveReviewPage runs until ctx ends. The station can do without it.
func serveReviewPage(ctx context.Context, config settings.Web, s *station.Station) {
	parts := web.Parts{Station: s.Remote(), Exams: exam.NewStore(s.Store), Forms: s.Store.Path("forms"), Log: s.Log, Learner: s.Learner}
	if err := web.Serve(ctx, web.Config{Listen: config.Listen, PIN: config.PIN}, parts); err != nil {
		s.Log.Printf("%v, so there is no review page", err)
	}
}
