package camera

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// TestUSBThroughOpenCV runs again in a process in which testdata/uvcvideo.c stands in for the kernel.
func TestUSBThroughOpenCV(t *testing.T) {
	if os.Getenv("CAMERA_DIR") == "" {
		dir := t.TempDir()
		driver := filepath.Join(dir, "uvcvideo.so")
		if said, err := exec.Command("cc", "-shared", "-fPIC", "-o", driver, "testdata/uvcvideo.c").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, said)
		}
		again := exec.Command(os.Args[0], "-test.v", "-test.timeout=3m", "-test.run=^"+t.Name()+"$")
		again.Env = append(os.Environ(), "CAMERA_DIR="+dir, "LD_PRELOAD="+driver)
		if said, err := again.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, said)
		}
		return
	}
	// With MJPG the damage is found whether or not the driver flags it. With YUYV only the flag tells.
	for format, damage := range map[string]string{"MJPG": "cHChE", "YUYV": "CHE"} {
		t.Run(format+": every press gives the whole new page", func(t *testing.T) {
			camera, source := plugIn(t, format, "a")
			sendSignals(t)
			for i := range 20 {
				page, paper := "a", uint8(oldGrey)
				if i%2 == 1 {
					page, paper = "b", newGrey
				}
				camera.show(damage + page)
				frame, err := source.Capture(t.Context())
				wantWhole(t, frame.Picture, err, paper)
				view, err := source.(Viewer).View(t.Context())
				wantWhole(t, view, err, paper)
			}
			wantNoChangeOfHealth(t, source)
		})
		t.Run(format+": a page comes to rest", func(t *testing.T) {
			_, source := plugIn(t, format, damage+"a")
			source.SetHandsFree(true)
			frame := <-source.Pages()
			wantWhole(t, frame.Picture, frame.Err, oldGrey)
			wantNoChangeOfHealth(t, source)
		})
	}
	t.Run("a run of damaged frames is a fault, and so is an unplug", func(t *testing.T) {
		camera, source := plugIn(t, "MJPG", "a")
		camera.show("c")
		if _, err := source.Capture(t.Context()); !errors.Is(err, errDamagedFrame) || !errors.Is(<-source.Health(), errDamagedFrame) {
			t.Fatalf("with only damaged frames: %v", err)
		}
		camera.show("b")
		if fault := <-source.Health(); fault != nil {
			t.Fatal(fault)
		}
		if err := os.Remove(filepath.Join(os.Getenv("CAMERA_DIR"), "format")); err != nil {
			t.Fatal(err)
		}
		if fault := <-source.Health(); !errors.Is(fault, errNoFrame) {
			t.Errorf("unplugged: %v", fault)
		}
	})
}

func wantNoChangeOfHealth(t *testing.T, source Source) {
	t.Helper()
	select {
	case fault := <-source.Health():
		t.Errorf("the camera was taken for faulty: %v", fault)
	default:
	}
}

// sensor fills the stand-in driver's buffers with the frames that are named by letters, over and over.
type sensor struct {
	mu     sync.Mutex
	frames string
	count  int
}

// expose fills a buffer, unless the driver has none free.
func (s *sensor) expose(fd int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if filled, err := unix.IoctlGetInt(fd, unix.TIOCINQ); err == nil && filled < usbBuffers {
		_, _ = unix.Write(fd, []byte{s.frames[s.count%len(s.frames)]})
		s.count++
	}
}

func (s *sensor) show(frames string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.frames = frames
}

// plugIn starts a camera whose frames are: a and b, two pages; c, cut short; h, with a hole; e, empty.
func plugIn(t *testing.T, format, frames string) (*sensor, Source) {
	dir := os.Getenv("CAMERA_DIR")
	a, b := encode(t, testPage(oldGrey)), encode(t, testPage(newGrey))
	if format == "YUYV" {
		a, b = yuyv(testPage(oldGrey).Pix), yuyv(testPage(newGrey).Pix)
	}
	cut, holed := b[:len(b)*6/10], withHole(b)
	for name, content := range map[string][]byte{"format": []byte(format), "a": a, "b": b, "c": cut, "C": cut, "h": holed, "H": holed, "E": nil} {
		write(t, filepath.Join(dir, name), content)
	}
	node := filepath.Join(dir, "video0")
	if err := unix.Mkfifo(node, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.Remove(node) })

	camera := &sensor{frames: frames}
	// The sensor borrows OpenCV's descriptor, since the device must be open only once. It outlasts the source.
	var stopped atomic.Bool
	var running sync.WaitGroup
	t.Cleanup(func() { stopped.Store(true); running.Wait() })
	running.Go(func() {
		for ; !stopped.Load(); time.Sleep(3 * time.Millisecond) {
			if queue := findQueue(node); queue != nil {
				camera.expose(queue.fd)
			}
		}
	})
	source := USB(node, testSize)
	start(t, source)
	if fault := <-source.Health(); fault != nil {
		t.Fatal(fault)
	}
	return camera, source
}

func yuyv(greys []byte) (frame []byte) {
	for _, grey := range greys {
		frame = append(frame, byte(16+int(grey)*219/255), 128)
	}
	return frame
}

// sendSignals gives every thread what an exiting child sends, all through the test.
func sendSignals(t *testing.T) {
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	running.Go(func() {
		for ; t.Context().Err() == nil; time.Sleep(2 * time.Millisecond) {
			threads, _ := os.ReadDir("/proc/self/task")
			for _, thread := range threads {
				id, _ := strconv.Atoi(thread.Name())
				_ = unix.Tgkill(os.Getpid(), id, unix.SIGCHLD) // it may have ended
			}
		}
	})
}
