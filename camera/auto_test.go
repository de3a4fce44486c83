package camera

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"unsafe"
)

func TestAutoTakesWhicheverCameraIsThere(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var noUSB, noPi atomic.Bool
		noUSB.Store(true)
		noPi.Store(true)
		source := either(
			func() string { return map[bool]string{false: "video0"}[noUSB.Load()] },
			func(string) (device, error) { return (&queuedCamera{unplugged: &noUSB}).open(t.Context()) },
			func(ctx context.Context) (device, error) { return (&queuedCamera{unplugged: &noPi}).open(ctx) })
		start(t, source)
		if fault := <-source.Health(); !errors.Is(fault, errNoFrame) || !strings.HasPrefix(fault.Error(), "no USB camera") {
			t.Errorf("with no camera: %v", fault)
		}
		uses := func(want string) {
			t.Helper()
			for fault := range source.Health() {
				if fault == nil {
					break
				}
			}
			if frame, err := source.Capture(t.Context()); err != nil || frame.Name != want {
				t.Errorf("got a frame from %q (%v), want one from the %s", frame.Name, err, want)
			}
		}
		noUSB.Store(false)
		noPi.Store(false)
		uses(usbName)
		noUSB.Store(true)
		uses(piName)
	})
}

func TestOnlyADeviceThatGivesFramesIsTaken(t *testing.T) {
	if size := unsafe.Sizeof(capability{}); size != queryCapability>>16&0x3FFF {
		t.Fatalf("the kernel expects another size than %d", size)
	}
	dev, devices := t.TempDir(), map[string]capability{}
	query := func(path string) capability { return devices[filepath.Base(path)] }
	for _, c := range []struct {
		name, driver string
		can          uint32
		want         string
	}{
		{"video0", "unicam", canCapture, ""},
		{"video1", "other", canCapture | needsMediaGraph, ""},
		{"video2", "vivid", 0, ""},
		{"video3", "vivid", canCapture, "video3"},
		{"v4l/by-id/usb-Cam-video-index0", "uvcvideo", canCapture, "v4l/by-id/usb-Cam-video-index0"},
	} {
		path, answer := filepath.Join(dev, c.name), capability{can: c.can}
		copy(answer.driver[:], c.driver)
		devices[c.name] = answer
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		write(t, path, nil)
		if got := strings.TrimPrefix(findCamera(dev, query), dev+"/"); got != c.want {
			t.Errorf("after %s came, chose %q", c.name, got)
		}
	}
	if got := findCamera(filepath.Join(dev, "none"), queryDevice); got != "" || queryDevice(filepath.Join(dev, "video0")).isCamera() {
		t.Errorf("found %q, or took a plain file for a camera", got)
	}
}
