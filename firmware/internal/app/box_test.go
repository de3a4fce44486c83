package app

import (
	"bytes"
	"context"
	"image"
	"image/jpeg"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"

	"vachak/firmware/internal/exam/examtest"
	"vachak/pipeline"
	"vachak/speech"
)

// stream is text that a test reads while the station writes it.
type stream struct {
	sync.Mutex
	text strings.Builder
}

func (s *stream) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	return s.text.Write(p)
}

func (s *stream) String() string {
	s.Lock()
	defer s.Unlock()
	return s.text.String()
}

// box is a whole station on the real clock. Scripts stand in for its camera, voice and sound card, and
// each fails while a file named after its fault exists.
type box struct {
	t        *testing.T
	dir      string
	host     Host
	keys     io.Writer
	log      stream
	notified stream
	heard    int // bytes of what was said
}

var boxPrograms = map[string]string{
	"rpicam-vid": `while [ ! -e unplugged ]; do [ -e stalled ] || cat frame.jpg; sleep 0.05; done; echo "no cameras available" >&2; exit 1`,
	"voice":      `[ -e hung ] && sleep 600; cat >>said; cat silence.wav`,
	"aplay":      `[ -e no-card ] && { echo "audio open error" >&2; exit 1; }; cat >/dev/null; echo >>played`,
}

func newBox(t *testing.T) *box {
	b := &box{t: t, dir: t.TempDir()}
	var frame bytes.Buffer
	examtest.Must(t, jpeg.Encode(&frame, image.NewGray(image.Rect(0, 0, 64, 48)), nil))
	b.write("frame.jpg", frame.String())
	b.write("silence.wav", string(speech.Sound{}.WAV()))
	for name, script := range boxPrograms {
		b.write(name, "#!/bin/sh\ncd \"$(dirname \"$0\")\"\n"+script+"\n")
	}
	t.Setenv("PATH", b.dir+":"+os.Getenv("PATH"))
	for _, name := range []string{"NOTIFY_SOCKET", "WATCHDOG_PID", "WATCHDOG_USEC", "RUNTIME_DIRECTORY", "STATE_DIRECTORY"} {
		t.Setenv(name, "")
	}
	b.host = Host{Text: io.Discard, Screen: &b.log, Pin: func(string) gpio.PinIO { return nil }}
	b.host.Read = func(context.Context, image.Image, pipeline.Options) (pipeline.Page, error) {
		return pipeline.Page{Text: "Hello", Lines: []pipeline.Line{{Words: []pipeline.Word{{Text: "Hello", Confidence: 1}}}}}, nil
	}
	b.set("")
	return b
}

func (b *box) path(name string) string { return filepath.Join(b.dir, name) }

func (b *box) write(name, content string) {
	examtest.Must(b.t, os.WriteFile(b.path(name), []byte(content), 0o755))
}

func (b *box) remove(name string) { examtest.Must(b.t, os.Remove(b.path(name))) }

// set writes the settings file, with more keys.
func (b *box) set(more string) {
	b.write("next.toml", `language = "en"
		scan.guidance = false
		camera.source = "pi"
		web.enabled = false
		speech.command = ["voice"]
		storage = {folder = "data", stick_folder = ""}
		`+more)
	examtest.Must(b.t, os.Rename(b.path("next.toml"), b.path("vachak.toml")))
}

// asService stands in for systemd, with a socket of the test's own.
func (b *box) asService() {
	short, err := os.MkdirTemp("", "notify") // a socket's path must be short
	examtest.Must(b.t, err)
	socket, err := net.ListenPacket("unixgram", filepath.Join(short, "socket"))
	examtest.Must(b.t, err)
	b.t.Cleanup(func() { _, _ = socket.Close(), os.RemoveAll(short) })
	b.t.Setenv("NOTIFY_SOCKET", socket.LocalAddr().String())
	b.t.Setenv("WATCHDOG_USEC", "80000")
	b.t.Setenv("RUNTIME_DIRECTORY", b.dir)
	b.t.Setenv("STATE_DIRECTORY", b.dir)
	go func() { _, _ = io.Copy(&b.notified, socket.(*net.UnixConn)) }()
}

// start returns a function that stops the station, and gives its error.
func (b *box) start() (stop func() error) {
	keys, typed := io.Pipe()
	b.host.Keys, b.keys = keys, typed
	ctx, cancel := context.WithCancel(b.t.Context())
	ended, host := make(chan error, 1), b.host
	go func() { ended <- Start(ctx, b.path("vachak.toml"), host) }()
	stop = sync.OnceValue(func() error {
		cancel()
		defer typed.Close()
		return <-ended
	})
	b.t.Cleanup(func() { _ = stop() })
	return stop
}

func (b *box) press(key string) { _, _ = io.WriteString(b.keys, key) }

func (b *box) waitFor(what string, happened func() bool) {
	b.t.Helper()
	for start := time.Now(); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			said, _ := os.ReadFile(b.path("said"))
			b.t.Fatalf("gave up waiting for %q\nsaid:\n%s\nlog:\n%s", what, said, &b.log)
		}
	}
}

func (b *box) logs(text string) {
	b.t.Helper()
	b.waitFor(text, func() bool { return strings.Contains(b.log.String(), text) })
}

// says waits for each prompt in turn, after those that it has waited for before.
func (b *box) says(prompts ...speech.Prompt) {
	b.t.Helper()
	for _, prompt := range prompts {
		text := speech.Wording{Lang: "en"}.Prompt(prompt).Text()
		b.waitFor(text, func() bool {
			said, _ := os.ReadFile(b.path("said"))
			at := bytes.Index(said[b.heard:], []byte(text))
			if at >= 0 {
				b.heard += at + len(text)
			}
			return at >= 0
		})
	}
}

func (b *box) pings() int { return strings.Count(b.notified.String(), "WATCHDOG=1") }

func (b *box) keepsPinging() {
	b.t.Helper()
	before := b.pings()
	b.waitFor("pings", func() bool { return b.pings() > before+3 })
}
