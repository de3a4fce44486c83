package camera

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const (
	piFrameRate = 10 // a second
	piBuffers   = 3  // frames that rpicam-vid can hold while its output is blocked
	piQuality   = 90
	lastWords   = 1024 // bytes of rpicam-vid's log kept to explain its exit
)

// Pi returns the ribbon-cable camera, read through rpicam-vid. If focus is not zero, the lens is fixed
// at that many metres: autofocus looks at the centre, which may be blank paper.
// A Camera Module 2 gives the nearest size that shows its whole view.
func Pi(size image.Point, focus float64) Source {
	return newLive(piName, func(ctx context.Context) (device, error) { return openPi(ctx, size, focus) })
}

type piDevice struct {
	program *exec.Cmd
	log     tail
	pipe    *os.File
	stream  *bufio.Reader
	jpeg    []byte
}

func piArguments(size image.Point, focus float64) []string {
	arguments := strings.Fields(fmt.Sprintf(
		"-n -t 0 --codec mjpeg --quality %d --width %d --height %d --framerate %d --buffer-count %d --flush -o -",
		piQuality, size.X, size.Y, piFrameRate, piBuffers))
	if focus > 0 {
		arguments = append(arguments, "--autofocus-mode", "manual", "--lens-position", strconv.FormatFloat(1/focus, 'f', 2, 64))
	}
	return arguments
}

func openPi(ctx context.Context, size image.Point, focus float64) (device, error) {
	path, err := exec.LookPath("rpicam-vid")
	if err != nil {
		if path, err = exec.LookPath("libcamera-vid"); err != nil {
			return nil, errors.New("rpicam-vid is not installed (package rpicam-apps)")
		}
	}
	size = uncroppedSize(os.DirFS("/sys"), size)
	pipe, output, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer output.Close()
	d := &piDevice{program: exec.CommandContext(ctx, path, piArguments(size, focus)...), pipe: pipe, stream: bufio.NewReader(pipe)}
	d.program.Stdout, d.program.Stderr = output, &d.log
	d.program.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	d.program.Cancel = d.kill
	d.program.WaitDelay = time.Second
	if err := d.program.Start(); err != nil {
		_ = pipe.Close()
		return nil, err
	}
	return d, nil
}

func (d *piDevice) next() (time.Time, error) {
	_, err := d.read()
	return time.Now(), err
}

// read moves to the next frame, and returns how many bytes of the stream that took.
func (d *piDevice) read() (int, error) {
	err := d.pipe.SetReadDeadline(time.Now().Add(stalledAfter))
	if err == nil {
		d.jpeg, err = readJPEG(d.stream, d.jpeg)
	}
	if err == nil {
		return len(d.jpeg), nil
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return 0, errStalled
	}
	d.close()
	if said := d.log.lastLine(); said != "" {
		return 0, fmt.Errorf("rpicam-vid stopped: %s", said)
	}
	return 0, fmt.Errorf("rpicam-vid stopped: %w", err)
}

// flush drops the frames that have reached the pipe, then as many as rpicam-vid can hold behind it,
// and one that may be on its way from the sensor.
func (d *piDevice) flush(time.Time) error {
	backlog, err := d.backlog()
	if err != nil {
		return err
	}
	for held := piBuffers + 1; held > 0; {
		if backlog <= 0 {
			held--
		}
		size, err := d.read()
		if err != nil {
			return err
		}
		backlog -= size
	}
	_, err = d.read()
	return err
}

// backlog counts the bytes that rpicam-vid has written and that are yet to be split into frames.
func (d *piDevice) backlog() (int, error) {
	raw, err := d.pipe.SyscallConn()
	if err != nil {
		return 0, err
	}
	var inPipe int
	controlErr := raw.Control(func(fd uintptr) { inPipe, err = unix.IoctlGetInt(int(fd), unix.TIOCINQ) })
	return inPipe + d.stream.Buffered(), errors.Join(controlErr, err)
}

func (d *piDevice) current() shot { return shot{jpeg: d.jpeg} }

func (d *piDevice) kill() error { return syscall.Kill(-d.program.Process.Pid, syscall.SIGKILL) }

func (d *piDevice) close() {
	if d.program.ProcessState != nil {
		return
	}
	_ = d.kill()
	_ = d.program.Wait() // it reports the kill
	_ = d.pipe.Close()
}

// tail is a writer that keeps only the end of what it is given.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-lastWords):]
	return len(p), nil
}

func (t *tail) lastLine() string {
	text := strings.TrimSpace(string(*t))
	return text[strings.LastIndex(text, "\n")+1:]
}
