package station

import (
	"context"
	"image"
	"io"
	"log"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/exam/learning"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station/marking"
	"vachak/firmware/internal/station/narrator"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

// Parts are what a station is made of. Package app builds them from the settings.
type Parts struct {
	Config  settings.Settings
	Camera  Camera
	Preview camera.Previewer // nil if the camera has no live view
	Panel   panel.Panel
	Voice   narrator.Voice
	Piper   *speech.Piper // nil if it is turned off
	Store   *store.Store
	Port    stick.Port
	Now     func() time.Time
	Text    io.Writer // receives the text of each scan
	Log     *log.Logger

	Aim            func(image.Image) pipeline.Framing
	Read           ReadFunc
	NewCoverReader marking.NewReaderFunc
	Learner        *learning.Learner

	WarmUp          bool // load the models and start the voice before the first press
	PagesWait       bool // pages can wait, as files do, so each is spoken to its end
	ScriptedPresses bool // presses come from a program, so they wait for a scan to finish

	Watchdog    Watchdog
	Supervised  bool      // the station is started again if it fails
	CanPowerOff bool      // the system powers off after ErrSwitchedOff
	DiskFault   error     // what was wrong with the store when it was opened
	Fallback    *Fallback // nil unless the settings file is broken
}

// ReadFunc is pipeline.Read.
type ReadFunc func(context.Context, image.Image, pipeline.Options) (pipeline.Page, error)

// Camera is a source of pages that the review page can also look through.
type Camera interface {
	camera.Source
	camera.Viewer
}

// Watchdog restarts a station whose loop has stopped pinging it.
type Watchdog struct {
	Ping  func()
	Every time.Duration
}
