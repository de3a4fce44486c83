package camera

import (
	"context"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	usbName = "USB camera"
	piName  = "Pi camera"
	anyName = "no USB camera, and the Pi camera" // before the cause, if that fails too
)

// Auto returns the camera that USB would, or if there is none the one that Pi would. It looks again
// after each fault.
func Auto(path string, size image.Point, focus float64) Source {
	if path != "" {
		return USB(path, size)
	}
	return either(
		func() string { return findCamera("/dev", queryDevice) },
		func(path string) (device, error) { return openUSB(path, size) },
		func(ctx context.Context) (device, error) { return openPi(ctx, size, focus) })
}

func either(findUSB func() string, usb func(path string) (device, error), pi func(context.Context) (device, error)) (l *live) {
	l = newLive(usbName, func(ctx context.Context) (device, error) {
		if path := findUSB(); path != "" {
			l.name.Store(new(usbName))
			return usb(path)
		}
		l.name.Store(new(anyName))
		dev, err := pi(ctx)
		if err != nil {
			return nil, err
		}
		if _, err := dev.next(); err != nil {
			dev.close()
			return nil, err
		}
		l.name.Store(new(piName))
		return dev, nil
	})
	return l
}

// capability is the kernel's struct v4l2_capability.
type capability struct {
	driver [16]byte
	_      [72]byte // card, bus, version and the whole card's abilities
	can    uint32
	_      [12]byte
}

const (
	queryCapability = 0x80685600 // VIDIOC_QUERYCAP

	canCapture      = 0x00000001
	needsMediaGraph = 0x20000000
)

// piDrivers make devices that open as cameras, but give frames only through libcamera.
var piDrivers = []string{"unicam", "rp1-cfe", "bcm2835-isp", "bcm2835-codec", "pispbe"}

func (c capability) isCamera() bool {
	driver := unix.ByteSliceToString(c.driver[:])
	return c.can&(canCapture|needsMediaGraph) == canCapture &&
		!slices.ContainsFunc(piDrivers, func(name string) bool { return strings.HasPrefix(driver, name) })
}

// findCamera returns the first USB camera in dev, or else any device that gives frames as one does, or "".
func findCamera(dev string, query func(path string) capability) string {
	// Unlike videoN, these names survive a replug. The patterns are valid.
	if found, _ := filepath.Glob(filepath.Join(dev, "v4l/by-id/*-video-index0")); len(found) > 0 {
		return found[0]
	}
	found, _ := filepath.Glob(filepath.Join(dev, "video[0-9]*"))
	for _, path := range found {
		if query(path).isCamera() {
			return path
		}
	}
	return ""
}

// queryDevice returns no abilities for a device that does not answer.
func queryDevice(path string) (c capability) {
	file, err := os.OpenFile(path, os.O_RDWR|unix.O_NONBLOCK, 0)
	if err != nil {
		return c
	}
	defer file.Close()
	_, _, _ = unix.Syscall(unix.SYS_IOCTL, file.Fd(), queryCapability, uintptr(unsafe.Pointer(&c)))
	return c
}
