package camera

import (
	"context"
	"errors"
	"image"
	"os"
	"path/filepath"
	"time"

	"gocv.io/x/gocv"
)

// Frame rates outside these bounds, in frames a second, are a container's way of saying "unknown".
const slowestVideo, fastestVideo, usualVideo = 0.5, 240, 25

// Video returns a source that plays a video file at its own speed, as if it were a camera.
// The last frame then stays in view.
func Video(path string) Source {
	return newLive(filepath.Base(path), func(context.Context) (device, error) { return openVideo(path) })
}

type videoDevice struct {
	capture      *gocv.VideoCapture
	frame, spare gocv.Mat // a read past the end empties its Mat
	period       time.Duration
	due          time.Time // of the next frame
}

func openVideo(path string) (device, error) {
	// An absolute path to a file that exists cannot be taken for a URL or a pipeline.
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	capture, err := gocv.VideoCaptureFileWithAPI(path, gocv.VideoCaptureFFmpeg)
	if err != nil {
		_ = capture.Close()
		return nil, errors.New("not a video that can be played")
	}
	rate := capture.Get(gocv.VideoCaptureFPS)
	if known := rate >= slowestVideo && rate <= fastestVideo; !known {
		rate = usualVideo
	}
	return &videoDevice{
		capture: capture, frame: gocv.NewMat(), spare: gocv.NewMat(),
		period: time.Duration(float64(time.Second) / rate), due: time.Now(),
	}, nil
}

func (d *videoDevice) next() (time.Time, error) {
	at := d.due
	time.Sleep(time.Until(at))
	d.due = at.Add(d.period)
	if d.capture.Read(&d.spare) && !d.spare.Empty() {
		d.frame, d.spare = d.spare, d.frame
	}
	if d.frame.Empty() {
		return at, errors.New("the video has no frames")
	}
	return at, nil
}

// flush catches up when decoding has fallen behind the clock.
func (d *videoDevice) flush() error {
	for now := time.Now(); d.due.Before(now); {
		if _, err := d.next(); err != nil {
			return err
		}
	}
	return nil
}

func (d *videoDevice) picture() (image.Image, error) { return matPicture(d.frame) }
func (d *videoDevice) preview() (*image.Gray, error) { return matPreview(d.frame) }

func (d *videoDevice) close() {
	_ = d.capture.Close()
	_ = d.frame.Close()
	_ = d.spare.Close()
}
