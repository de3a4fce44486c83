package camera

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log/slog"
	"os"
	"time"

	"gocv.io/x/gocv"
)

const (
	usbFrameRate = 15  // a second
	usbBuffers   = 4   // frames that OpenCV lets the driver queue
	fewBuffers   = 2   // for a large frame, since each has room for one that is not compressed
	largeFrame   = 6e6 // pixels
	warmUpFrames = 5   // dropped while the exposure settles
)

var errNoFrame = errors.New("no frame: check the cable (a ribbon-cable camera needs the pi source)")

// USB returns the V4L2 camera at path, or the first one plugged in if path is empty.
// The camera gives the size nearest to the one asked for.
func USB(path string, size image.Point) Source {
	return newLive(usbName, func(context.Context) (device, error) { return openUSB(path, size) })
}

// frameReader is the part of gocv.VideoCapture that a running camera needs.
type frameReader interface {
	Read(frame *gocv.Mat) bool
	Get(property gocv.VideoCaptureProperties) float64
	Close() error
}

type usbDevice struct {
	capture frameReader
	queue   *driverQueue // nil if it cannot be looked at
	frame   gocv.Mat
	damaged bool // the driver's verdict on frame
}

func openUSB(path string, size image.Point) (device, error) {
	if path == "" {
		if path = findCamera("/dev", queryDevice); path == "" {
			return nil, errors.New("none is plugged in")
		}
	}
	// OpenCV would not say why it cannot open the device.
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	_ = file.Close()
	capture, err := gocv.VideoCaptureFileWithAPI(path, gocv.VideoCaptureV4L2)
	if err != nil {
		_ = capture.Close()
		return nil, fmt.Errorf("%s is not a camera, or another program is using it", path)
	}
	// The format goes first: the large sizes exist only in MJPG. A camera that lacks it keeps a format that it has.
	capture.Set(gocv.VideoCaptureFOURCC, capture.ToCodec("MJPG"))
	capture.Set(gocv.VideoCaptureFrameWidth, float64(size.X))
	capture.Set(gocv.VideoCaptureFrameHeight, float64(size.Y))
	capture.Set(gocv.VideoCaptureFPS, usbFrameRate)
	if codec := capture.CodecString(); codec == "MJPG" || codec == "JPEG" {
		capture.Set(gocv.VideoCaptureConvertRGB, 0) // only the frames that are used need be decoded
	}
	width, height := capture.Get(gocv.VideoCaptureFrameWidth), capture.Get(gocv.VideoCaptureFrameHeight)
	if width*height > largeFrame {
		capture.Set(gocv.VideoCaptureBufferSize, fewBuffers)
	}
	dev := &usbDevice{capture: capture, queue: findQueue(path), frame: gocv.NewMat()}
	if err := dev.skip(warmUpFrames); err != nil {
		dev.close()
		return nil, err
	}
	slog.Info("USB camera opened", "device", path, "format", capture.CodecString(), "width", width, "height", height)
	return dev, nil
}

// next must fetch the frame, since GoCV's Grab does not report a failure.
func (d *usbDevice) next() (time.Time, error) {
	defer blockSignals()()
	began := time.Now()
	for range damagedRun {
		if d.queue != nil {
			var err error
			if d.damaged, err = d.queue.await(); err != nil {
				return time.Time{}, err
			}
		}
		if d.capture.Read(&d.frame) && !d.frame.Empty() {
			return time.Now(), nil
		}
		// An empty frame fails as an unplug does, but only a camera that is still there tells its frame rate.
		if present := d.capture.Get(gocv.VideoCaptureFPS) > 0; !present || time.Since(began) > stalledAfter {
			break
		}
	}
	return time.Time{}, errNoFrame
}

// flush passes as many frames as the driver can queue, and one that may be on its way from the sensor.
func (d *usbDevice) flush(time.Time) error { return d.skip(usbBuffers + 2) }

func (d *usbDevice) skip(count int) error {
	for range count {
		if _, err := d.next(); err != nil {
			return err
		}
	}
	return nil
}

func (d *usbDevice) current() shot {
	frame := shotOf(d.frame)
	frame.damaged = d.damaged
	return frame
}

func (d *usbDevice) close() {
	_ = d.capture.Close()
	_ = d.frame.Close()
}
