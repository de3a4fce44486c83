package endurance

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"vachak/firmware/internal/app"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/settings"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/speech"
)

var must = examtest.Must

const patience = 2 * time.Minute

// rig is a folder with a station's settings, and stand-ins for the programs of its camera, voice and sound card.
type rig struct {
	t   *testing.T
	dir string
}

func newRig(t *testing.T, more string) rig {
	r := rig{t, t.TempDir()}
	r.write("station.toml", []byte(more+`
		web.enabled = false
		panel.use = "keyboard"
		storage.folder = "disk/data"
		scan.hands_free = false
		scan.guidance = false
		camera = {source = "pi", width = 640, height = 480}
		speech = {output = "speaker", command = ["voice"]}`))
	r.write("click.wav", append(speech.Sound{}.WAV(), make([]byte, 200)...))
	r.program("voice", "exec cat "+r.path("click.wav"))
	r.program("aplay", "")
	return r
}

func (r rig) path(name string) string { return filepath.Join(r.dir, name) }

func (r rig) write(name string, data []byte) { must(r.t, os.WriteFile(r.path(name), data, 0o755)) }

func (r rig) program(name, script string) { r.write(name, []byte("#!/bin/sh\n"+script+"\n")) }

// pipe makes a named pipe, and holds both of its ends.
func (r rig) pipe(name string) *os.File {
	must(r.t, syscall.Mkfifo(r.path(name), 0o600))
	pipe, err := os.OpenFile(r.path(name), os.O_RDWR, 0)
	must(r.t, err)
	r.t.Cleanup(func() { _ = pipe.Close() })
	return pipe
}

func runStation(ctx context.Context, dir string, host app.Host) error {
	config, err := settings.Load(filepath.Join(dir, "station.toml"))
	if err == nil {
		err = os.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	}
	if err != nil {
		return err
	}
	return app.Run(ctx, config, host)
}

// again returns a command that runs one test in a process of its own.
func again(t *testing.T, name string, environment ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+name+"$")
	command.Env = append(os.Environ(), environment...)
	return command
}

// lines is what a station prints or says.
type lines struct {
	t    *testing.T
	next chan string
}

func linesOf(t *testing.T, source io.Reader) lines {
	l := lines{t, make(chan string, 1000)}
	go func() {
		defer close(l.next)
		for scanner := bufio.NewScanner(source); scanner.Scan(); {
			l.next <- scanner.Text()
		}
	}()
	return l
}

// until returns the lines up to the first that holds any of some texts.
func (l lines) until(texts ...string) (seen []string) {
	l.t.Helper()
	for deadline := time.After(patience); ; {
		select {
		case line, open := <-l.next:
			if seen = append(seen, line); !open {
				l.t.Fatalf("the station ended before %q:\n%s", texts, strings.Join(seen, "\n"))
			}
			for _, text := range texts {
				if strings.Contains(line, text) {
					return seen
				}
			}
		case <-deadline:
			l.t.Fatalf("gave up waiting for %q:\n%s", texts, strings.Join(seen, "\n"))
		}
	}
}

// running is a station in this process, with a camera that shows what was last laid down.
type running struct {
	keys   io.Writer
	log    lines
	inView atomic.Pointer[[]byte]
	stop   func()
}

func (r rig) start(host app.Host, first []byte) *running {
	keys, typing := io.Pipe()
	printed, printing := io.Pipe()
	ctx, cancel := context.WithCancel(r.t.Context())
	s := &running{keys: typing, log: linesOf(r.t, printed)}
	s.inView.Store(&first)
	host.Keys, host.Text, host.Screen = keys, printing, printing

	// The frames go straight into the program's output. A pipe between would hold more old ones than a camera can.
	started := r.pipe("started")
	r.program("rpicam-vid", "exec 3>&1; echo /proc/$$/fd/3 >"+started.Name()+"; exec sleep 86400")
	var parts sync.WaitGroup
	parts.Go(func() {
		for outputs := bufio.NewScanner(started); outputs.Scan(); {
			s.film(outputs.Text())
		}
	})
	parts.Go(func() { _ = printing.CloseWithError(r.report(runStation(ctx, r.dir, host))) })
	s.stop = sync.OnceFunc(func() {
		cancel()
		_, _, _ = started.Close(), typing.Close(), os.Remove(started.Name())
		parts.Wait()
	})
	r.t.Cleanup(s.stop)
	return s
}

// film sends frames until the station ends the camera's program.
func (s *running) film(path string) {
	const framePeriod = 2 * time.Millisecond
	output, err := os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return
	}
	defer output.Close()
	for ; err == nil; time.Sleep(framePeriod) {
		_, err = output.Write(*s.inView.Load())
	}
}

func (r rig) report(err error) error {
	if err != nil {
		r.t.Errorf("the station stopped: %v", err)
	}
	return err
}

func (s *running) press(keys string) { _, _ = io.WriteString(s.keys, keys) } // a station that has ended is noticed in its log

func encoded(t *testing.T, picture image.Image) []byte {
	var file bytes.Buffer
	must(t, jpeg.Encode(&file, picture, &jpeg.Options{Quality: 85}))
	return file.Bytes()
}

// A quick reader names a picture by the shade of its corner, so a stored picture can be matched with its record.
const shades, shadeStep = 16, 16

func shaded(shade int, size image.Point) *image.Gray {
	picture := image.NewGray(image.Rectangle{Max: size})
	copy(picture.Pix, bytes.Repeat([]byte{byte(shade*shadeStep + shadeStep/2)}, len(picture.Pix)))
	return picture
}

func shadeOf(picture image.Image) string {
	return fmt.Sprint(color.GrayModel.Convert(picture.At(0, 0)).(color.Gray).Y / shadeStep)
}

var quickForm = examtest.Form("id a1 total")

// quickHost reads each picture as a serial number and a shade, and tells of each reading as it ends.
func quickHost(serial *atomic.Int64, done func(serial, shade string)) app.Host {
	read := func(picture image.Image) (id, shade string) {
		id, shade = fmt.Sprint(serial.Add(1)), shadeOf(picture)
		done(id, shade)
		return id, shade
	}
	return app.Host{
		Read: func(_ context.Context, picture image.Image, options pipeline.Options) (pipeline.Page, error) {
			id, shade := read(picture)
			line := pipeline.Line{Text: id + " " + shade, Words: []pipeline.Word{{Text: id, Confidence: 1}, {Text: shade, Confidence: 1}}}
			options.OnLine(line)
			return pipeline.Page{Text: line.Text, Confidence: 1, Lines: []pipeline.Line{line}}, nil
		},
		ReadCover: func(_ context.Context, picture image.Image) (marks.Sheet, error) {
			id, shade := read(picture)
			return examtest.Read(quickForm, fmt.Sprintf("id=%s a1=%s total=%[2]s", id, shade)), nil
		},
	}
}

func quickExam(t *testing.T) string {
	return fmt.Sprintf("scan.mode = 'marks'\nexam.form = %q", examtest.Save(t, quickForm))
}
