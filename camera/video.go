package camera

import (
	"context"
	"errors"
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
	cutShort     bool      // the frame that was last read; the one before is kept, in case the file ends here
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
	capture, err := openFile(path, isMJPEG(path))
	if err != nil {
		return nil, err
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

func openFile(path string, undecoded bool) (*gocv.VideoCapture, error) {
	const packets = -1
	capture, err := gocv.VideoCaptureFileWithAPI(path, gocv.VideoCaptureFFmpeg)
	if err != nil {
		_ = capture.Close()
		return nil, errors.New("not a video that can be played")
	}
	if undecoded {
		capture.Set(gocv.VideoCaptureFormat, packets)
	}
	return capture, nil
}

// isMJPEG reports whether a video's frames are JPEGs, which are decoded only when used, as a camera's are.
func isMJPEG(path string) bool {
	capture, err := openFile(path, true)
	if err != nil {
		return false
	}
	defer capture.Close()
	first := gocv.NewMat()
	defer first.Close()
	if !capture.Read(&first) {
		return false
	}
	_, err = jpegSize(shotOf(first).jpeg)
	return err == nil
}

func (d *videoDevice) next() (time.Time, error) {
	at := d.due
	time.Sleep(time.Until(at))
	d.due = at.Add(d.period)
	d.cutShort = false
	if d.capture.Read(&d.spare) && !d.spare.Empty() {
		read := shotOf(d.spare)
		d.cutShort = !hasEndMarker(read.jpeg) && read.check() != nil
		if !d.cutShort {
			d.frame, d.spare = d.spare, d.frame
		}
	}
	if d.frame.Empty() && !d.cutShort {
		return at, errors.New("the video has no frames")
	}
	return at, nil
}

// flush need drop nothing unless decoding has fallen behind the clock, since a video's times are exact.
func (d *videoDevice) flush(pressed time.Time) error {
	for d.frame.Empty() || d.due.Add(-d.period).Before(pressed) {
		if _, err := d.next(); err != nil {
			return err
		}
	}
	return nil
}

func (d *videoDevice) current() shot {
	if d.cutShort {
		return shot{damaged: true}
	}
	return shotOf(d.frame)
}

func (d *videoDevice) close() {
	_ = d.capture.Close()
	_ = d.frame.Close()
	_ = d.spare.Close()
}
