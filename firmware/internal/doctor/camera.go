package doctor

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"strings"
	"sync"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/app"
)

const (
	leastSide  = 1280        // pixels along the longer side, under which a whole page is too coarse
	settleTime = time.Second // for the exposure and the focus of a camera that has just started
)

func (v *visit) checkCamera(ctx context.Context) {
	frame, err := v.takeFrame(ctx)
	if err == nil && v.sandbox.Check != "" { // one that fails here too says nothing of the sandbox
		defer v.Report(v.sandbox)
	}
	unseen := "there is no picture to judge"
	switch {
	case err != nil:
		v.fail("camera", err.Error(), v.mendCamera(err))
	case v.config.Camera.Source == "folder":
		v.pass("camera", "the watched folder %s can be read", v.config.Camera.Path)
		unseen = "the pictures come from files"
	default:
		v.checkSize(frame)
		v.checkPicture(ctx, frame.Picture)
		return
	}
	v.skip("light", unseen, "")
	v.skip("focus", unseen, "")
}

// takeFrame opens the camera as the station would, and closes it again.
func (v *visit) takeFrame(ctx context.Context) (camera.Frame, error) {
	ctx, stop := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer stop()
	source := app.NewCamera(v.config.Camera, func(string) bool { return true })
	running.Go(func() { _ = source.Run(ctx) }) // a driver that hangs has by then been reported as giving no frame
	return v.firstFrame(ctx, source)
}

func (v *visit) firstFrame(ctx context.Context, source camera.Source) (camera.Frame, error) {
	stalled := fmt.Errorf("no frame arrived in %v", v.Patience)
	opening, stop := context.WithTimeout(ctx, v.Patience)
	defer stop()
	select {
	case err := <-source.Health():
		if err != nil || v.config.Camera.Source == "folder" {
			return camera.Frame{}, err
		}
	case <-opening.Done():
		return camera.Frame{}, stalled
	}
	v.person.ask(ctx, "Lay a written page under the camera, in the usual light. Is it there?")
	time.Sleep(settleTime)
	capturing, stop := context.WithTimeout(ctx, v.Patience)
	defer stop()
	frame, err := source.Capture(capturing)
	if errors.Is(err, context.DeadlineExceeded) {
		err = stalled
	}
	return frame, err
}

func (v *visit) mendCamera(fault error) string {
	const (
		usb    = "Plug the USB camera into another socket, with no hub, and close any other program that uses it."
		ribbon = "For a ribbon-cable camera: switch off, push both ends of the cable in straight, close both flaps, " +
			`and see that "rpicam-hello --list-cameras" names it.`
		tools = "A ribbon-cable camera needs its tools: sudo apt install rpicam-apps-lite"
	)
	pi := ribbon
	if strings.Contains(fault.Error(), "not installed") {
		pi = tools
	}
	switch source := v.config.Camera.Source; {
	case source == "folder" || source == "video":
		return fmt.Sprintf("See that %s is there and can be read, or correct camera.path in %s.", v.config.Camera.Path, v.configFile)
	case errors.Is(fault, fs.ErrPermission):
		return "To use the camera, " + joinGroup("video") + "."
	case source == "pi":
		return pi
	case v.config.Camera.Path != "":
		return usb + " If it has moved, remove camera.path from " + v.configFile + "."
	case source == "usb":
		return usb + ` For a ribbon-cable camera, set camera.source = "auto".`
	}
	return usb + " " + pi
}

func (v *visit) checkSize(frame camera.Frame) {
	size, asked := frame.Picture.Bounds().Size(), image.Pt(v.config.Camera.Width, v.config.Camera.Height)
	detail := fmt.Sprintf("%s gives frames of %dx%d", frame.Name, size.X, size.Y)
	if size != asked && v.config.Camera.Source != "video" {
		detail += fmt.Sprintf(", the nearest that it has to %dx%d", asked.X, asked.Y)
	}
	if max(size.X, size.Y) < leastSide {
		v.warn("camera", detail+", which is too few for small writing", "Raise camera.width and camera.height, or use a camera of at least 1920x1080.")
		return
	}
	v.pass("camera", "%s", detail)
}
