package app

import (
	"errors"
	"fmt"
	"image"
	"log"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/pipeline"
)

const centimetresPerMetre = 100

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

func newPanel(config settings.Panel, host Host, logger *log.Logger) (_ panel.Panel, scripted bool, err error) {
	if config.Use != "keyboard" {
		open := func() (*panel.GPIO, error) {
			return panel.NewGPIO(config.Wiring(), time.Duration(config.LongPressMS)*time.Millisecond, host.Pin)
		}
		pins, err := open()
		if !errors.Is(err, panel.ErrNoGPIO) {
			return pins, false, err
		}
		if pinsMayCome(config) {
			logger.Print(err)
			return panel.NewLate(open), false, nil
		}
		if config.Use == "gpio" {
			return nil, false, fmt.Errorf("panel.use: %w", err)
		}
		logger.Printf("%v, so the keyboard stands in", err)
	}
	keyboard := panel.NewKeyboard(host.Keys, host.Screen)
	return keyboard, keyboard.Scripted(), nil
}

// pinsMayCome tells a station that started before udev from one on a desk, whose keyboard can stand in.
func pinsMayCome(config settings.Panel) bool {
	if config.Use == "gpio" {
		return isService() || panel.PinsDenied()
	}
	return isService() && panel.PinsDenied()
}
