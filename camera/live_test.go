package camera

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"gocv.io/x/gocv"
)

const oldGrey, newGrey = 40, 200

func TestPreviewIsSmallAndGreyAndAFolderHasNone(t *testing.T) {
	source := newLive("camera", (&queuedCamera{}).open)
	start(t, source)
	picture, err := Previewer(source).Preview(t.Context())
	if grey, ok := picture.(*image.Gray); err != nil || !ok || grey.Pix[0] != newGrey || grey.Rect.Dx() > previewSide {
		t.Errorf("got a %T, %v", picture, err)
	}
	if _, ok := Folder("", nil, nil).(Previewer); ok {
		t.Error("a folder claims a live view")
	}
}

func start(t *testing.T, source Source) {
	var running sync.WaitGroup
	running.Go(func() {
		if err := source.Run(t.Context()); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(running.Wait)
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o755); err != nil {
		t.Fatal(err)
	}
}

func wantNew(t *testing.T, frame Frame) {
	t.Helper()
	if frame.Err != nil {
		t.Fatal(frame.Err)
	}
	if grey := color.GrayModel.Convert(frame.Picture.At(5, 5)).(color.Gray).Y; grey < (oldGrey+newGrey)/2 {
		t.Errorf("got a frame from before the press (grey %d)", grey)
	}
}

// queuedCamera behaves like V4L2: it hands out the frames that it has queued before any new one.
type queuedCamera struct {
	queued    int
	unplugged *atomic.Bool
	hang      chan struct{}
}

// press gives what a press of this moment would.
func press(dev device) Frame {
	source, reply := newLive("", nil), make(chan Frame, 1)
	_ = source.servePress(dev, request{source.take, reply, time.Now()})
	return <-reply
}

func (c *queuedCamera) Get(gocv.VideoCaptureProperties) float64 { return -1 }

func (c *queuedCamera) Close() error { return nil }

func (c *queuedCamera) Read(frame *gocv.Mat) bool {
	if c.hang != nil {
		<-c.hang
	}
	time.Sleep(time.Millisecond)
	grey := float64(newGrey)
	if c.queued--; c.queued >= 0 {
		grey = oldGrey
	}
	next := gocv.NewMatWithSizeFromScalar(gocv.NewScalar(grey, grey, grey, 0), 48, 64, gocv.MatTypeCV8UC3)
	defer next.Close()
	return next.CopyTo(frame) == nil && (c.unplugged == nil || !c.unplugged.Load())
}

func (c *queuedCamera) open(context.Context) (device, error) {
	return &usbDevice{capture: c, frame: gocv.NewMat()}, nil
}

func TestUSBDropsQueuedFrames(t *testing.T) {
	dev, _ := (&queuedCamera{queued: usbBuffers + 1}).open(t.Context())
	defer dev.close()
	wantNew(t, press(dev))
}

func TestUSBNamesWhatIsWrong(t *testing.T) {
	path := filepath.Join(t.TempDir(), "video0")
	if _, err := openUSB(path, image.Pt(640, 480)); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("with no device: %v", err)
	}
	write(t, path, nil)
	if _, err := openUSB(path, image.Pt(640, 480)); err == nil || !strings.Contains(err.Error(), "not a camera") {
		t.Errorf("with a plain file: %v", err)
	}
}

func TestUnplugIsReportedAndRecoveredFrom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		unplugged := new(atomic.Bool)
		source := newLive("camera", (&queuedCamera{unplugged: unplugged}).open)
		start(t, source)
		for _, out := range []bool{false, true, false} {
			unplugged.Store(out)
			fault := <-source.Health()
			if _, err := source.Capture(t.Context()); (fault != nil) != out || (err != nil) != out {
				t.Errorf("unplugged %v: health %v, capture %v", out, fault, err)
			}
		}
	})
}

func TestHungDriverIsReportedThenEndsRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		hung := &queuedCamera{hang: make(chan struct{})}
		source := newLive("camera", hung.open)
		ctx, cancel := context.WithCancel(t.Context())
		if err := source.Run(ctx); err == nil || !errors.Is(<-source.Health(), errStalled) {
			t.Errorf("Run gave %v", err)
		}
		cancel()
		close(hung.hang)
		time.Sleep(time.Second)
	})
}

// fakeRpicam puts a shell script on the PATH, and returns its path.
func fakeRpicam(t *testing.T, script string) string {
	path := filepath.Join(t.TempDir(), "rpicam-vid")
	write(t, path, []byte("#!/bin/sh\n"+script))
	t.Setenv("PATH", filepath.Dir(path)+":"+os.Getenv("PATH"))
	return path
}

func TestPiDropsThePipeBacklog(t *testing.T) {
	// Old frames lie in the pipe at the press, and rpicam-vid holds a few more behind them.
	path := fakeRpicam(t, `echo "$@" >"$0.args"; cat "$0.piped"; : >"$0.sent"; sleep 0.1; cat "$0.held"; while cat "$0.new"; do :; done`)
	old := encode(t, flat(oldGrey))
	write(t, path+".piped", bytes.Repeat(old, 30))
	write(t, path+".held", bytes.Repeat(old, piBuffers+1))
	write(t, path+".new", encode(t, flat(newGrey)))
	dev, err := openPi(t.Context(), image.Pt(64, 48), 0.25)
	if err != nil {
		t.Fatal(err)
	}
	defer dev.close()
	for _, err := os.Stat(path + ".sent"); err != nil; _, err = os.Stat(path + ".sent") {
		time.Sleep(time.Millisecond)
	}
	wantNew(t, press(dev))
	if arguments, _ := os.ReadFile(path + ".args"); !strings.Contains(string(arguments), "--lens-position 4.00") {
		t.Errorf("started with %s", arguments)
	}
}

func TestPiPassesOnTheProgramsComplaint(t *testing.T) {
	fakeRpicam(t, `echo "ERROR: no cameras available" >&2; exit 1`)
	source := Pi(image.Pt(64, 48), 0)
	start(t, source)
	if fault := <-source.Health(); fault == nil || !strings.Contains(fault.Error(), "no cameras available") {
		t.Errorf("health: %v", fault)
	}
}

// videoOf writes a raw MJPEG stream, which plays at 25 frames a second.
func videoOf(t *testing.T, frames ...[]byte) string {
	path := filepath.Join(t.TempDir(), "desk.mjpeg")
	write(t, path, bytes.Join(frames, nil))
	return path
}

func TestVideoCatchesUpAndHoldsItsLastFrame(t *testing.T) {
	dev, err := openVideo(videoOf(t, bytes.Repeat(encode(t, flat(oldGrey)), 20), encode(t, flat(newGrey))))
	if err != nil {
		t.Fatal(err)
	}
	defer dev.close()
	dev.(*videoDevice).due = time.Now().Add(-2 * time.Second)
	wantNew(t, press(dev))
}

func TestAVideoThatIsCutShortHoldsItsLastWholeFrame(t *testing.T) {
	page := encode(t, testPage(newGrey))
	path := videoOf(t, bytes.Repeat(page, 3), page[:len(page)/2])
	synctest.Test(t, func(t *testing.T) {
		source := Video(path)
		start(t, source)
		for range 6 {
			frame, err := source.Capture(t.Context())
			wantWhole(t, frame.Picture, err, newGrey)
			time.Sleep(time.Millisecond)
		}
	})
}

func TestPiSkipsDamagedFrames(t *testing.T) {
	// dd hands the stream over a few bytes at a time.
	path := fakeRpicam(t, `while dd if="$0.frames" bs=97 status=none; do :; done`)
	page := encode(t, testPage(newGrey))
	write(t, path+".frames", slices.Concat(page, withHole(page), page[:len(page)/2], withHole(page), page[:30], page))
	source := Pi(testSize, 0)
	start(t, source)
	for range 10 {
		frame, err := source.Capture(t.Context())
		wantWhole(t, frame.Picture, err, newGrey)
	}
}

func TestVideoHandsFreeSendsEachPageOnce(t *testing.T) {
	noise := rand.New(rand.NewPCG(7, 8))
	var frames [][]byte
	for _, s := range []scene{{writing: 1}, {writing: 1, hand: 200}, {writing: 2}} {
		frames = slices.Concat(frames, slices.Repeat([][]byte{encode(t, s.draw(noise))}, 40))
	}
	path := videoOf(t, frames...)
	synctest.Test(t, func(t *testing.T) {
		source := Video(path)
		source.SetHandsFree(true)
		start(t, source)
		// A viewer who keeps looking changes nothing.
		peeks := 0
		var viewer sync.WaitGroup
		looking, stop := context.WithCancel(t.Context())
		viewer.Go(func() {
			for ; looking.Err() == nil; time.Sleep(200 * time.Millisecond) {
				if picture, err := source.Peek(looking); err == nil && !picture.Bounds().Empty() {
					peeks++
				}
			}
		})
		pages := 0
		for end := time.After(10 * time.Second); end != nil; {
			select {
			case <-source.Pages():
				pages++
			case <-end:
				end = nil
			}
		}
		stop()
		if viewer.Wait(); pages != 2 || peeks < 10 {
			t.Errorf("got %d pages and %d peeks, want 2 and many", pages, peeks)
		}
	})
}
