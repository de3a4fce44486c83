package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/store"
	"vachak/pipeline/sample"
)

// transcript is output that a test reads while the station writes it.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (s *transcript) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(p)
}

func (s *transcript) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

// bench is a folder with a station's settings and data, and the station's output.
type bench struct {
	t        *testing.T
	dir      string
	out, log transcript
}

func newBench(t *testing.T, settings string) *bench {
	b := &bench{t: t, dir: t.TempDir()}
	b.write("station.toml", []byte("storage.folder = 'data'\nweb.listen = '127.0.0.1:0'\n"+settings))
	return b
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) write(name string, data []byte) {
	b.t.Helper()
	if err := os.WriteFile(b.path(name), data, 0o755); err != nil {
		b.t.Fatal(err)
	}
}

// run gives a command the bench's settings, and returns its exit status.
func (b *bench) run(ctx context.Context, keys string, args ...string) int {
	return execute(ctx, append(args, "--config", b.path("station.toml")), cli.Streams{In: strings.NewReader(keys), Out: &b.out, Log: &b.log})
}

// start runs the station, with stdin at its end, until the test is over.
func (b *bench) start() {
	var running sync.WaitGroup
	running.Go(func() {
		if status := b.run(b.t.Context(), "", "run"); status != 0 || b.t.Context().Err() == nil {
			b.t.Errorf("the station stopped with status %d:\n%s", status, &b.log)
		}
	})
	b.t.Cleanup(running.Wait)
}

func (b *bench) waitFor(what string, happened func() bool) {
	b.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("gave up waiting for %s\nprinted:\n%s\nlog:\n%s", what, &b.out, &b.log)
		}
	}
}

func (b *bench) waitForLog(text string) {
	b.t.Helper()
	b.waitFor(text, func() bool { return strings.Contains(b.log.String(), text) })
}

// frames photographs each text, as JPEGs of the last one's size. Together they are an MJPEG video.
func (b *bench) frames(texts ...string) []byte {
	b.t.Helper()
	var video []byte
	var frame *image.RGBA
	for _, text := range slices.Backward(texts) {
		photo, err := sample.Photo(text, 1)
		if err != nil {
			b.t.Fatal(err)
		}
		if frame == nil {
			frame = image.NewRGBA(photo.Bounds())
		}
		draw.Draw(frame, frame.Rect, photo, image.Point{}, draw.Src)
		var encoded bytes.Buffer
		if err := jpeg.Encode(&encoded, frame, &jpeg.Options{Quality: 92}); err != nil {
			b.t.Fatal(err)
		}
		video = append(encoded.Bytes(), video...)
	}
	return video
}

// polledPin counts its reads, so that a press can last a number of polls however slow the machine is.
type polledPin struct {
	gpiotest.Pin
	reads atomic.Int64
}

func (p *polledPin) Read() gpio.Level {
	defer p.reads.Add(1)
	return p.Pin.Read()
}

func (b *bench) pin(number int) *polledPin {
	pin := &polledPin{Pin: gpiotest.Pin{N: fmt.Sprint("GPIO", number), Num: number}}
	if err := gpioreg.Register(pin); err != nil {
		b.t.Fatal(err)
	}
	b.t.Cleanup(func() { _ = gpioreg.Unregister(pin.N) })
	return pin
}

func (b *bench) press(button *polledPin) {
	for _, level := range []gpio.Level{gpio.High, gpio.Low, gpio.High} {
		_ = button.Out(level)
		enough := button.reads.Load() + 25
		b.waitFor("the button to be polled", func() bool { return button.reads.Load() > enough })
	}
}

// espeakSamples is the sound that espeak-ng itself makes of a phrase.
func espeakSamples(t *testing.T, phrase string) []byte {
	const wavHeader = 44
	program := exec.Command("espeak-ng", "-b", "1", "-v", "gu", "-s", "150", "--stdin", "--stdout")
	program.Stdin = strings.NewReader(phrase + "\n")
	wav, err := program.Output()
	if err != nil || len(wav) < 10_000 {
		t.Fatalf("espeak-ng gave %d bytes for %q: %v", len(wav), phrase, err)
	}
	return wav[wavHeader:]
}

// Only the pins and the sound card are stand-ins.
func TestButtonPressToTextLightsAndSound(t *testing.T) {
	b := newBench(t, `
		language = "gu"
		scan.mode = "digits"
		camera = {source = "video", path = "desk.mjpeg"}
		speech.output = "speaker"
		[panel]
		use = "gpio"
		long_press_ms = 60000
		scan = "GPIO901"
		ready = "GPIO902"
		busy = "GPIO903"
		check = "GPIO904"
		repeat = ""
		back = ""
		next = ""
		mode = ""`)
	scan, ready, busy, check := b.pin(901), b.pin(902), b.pin(903), b.pin(904)
	lights := func(want ...gpio.Level) {
		t.Helper()
		b.waitFor(fmt.Sprint("Ready, Busy, Check to be ", want), func() bool {
			return ready.Read() == want[0] && busy.Read() == want[1] && check.Read() == want[2]
		})
	}
	// The video opens on another page, which is gone before the press.
	b.write("desk.mjpeg", b.frames("૩૦ ૬૯\n૨૧", "૪૫ ૧૨\n૭૮"))
	// This aplay records what it is given, and plays for as long as the test holds it.
	b.write("aplay", []byte("#!/bin/sh\ncat >>\"$0.played\"\nwhile [ -e \"$0.hold\" ]; do sleep 0.02; done\n"))
	b.write("aplay.hold", nil)
	t.Setenv("PATH", b.dir+":"+os.Getenv("PATH"))

	b.start()
	lights(gpio.High, gpio.Low, gpio.Low)
	b.press(scan)
	b.waitFor("the scan", func() bool { return strings.Contains(b.log.String(), "desk.mjpeg: ") })
	if got := b.out.String(); got != "૪૫ ૧૨\n૭૮\n" {
		t.Fatalf("printed %q\nlog:\n%s", got, &b.log)
	}
	lights(gpio.High, gpio.High, gpio.Low)
	_ = os.Remove(b.path("aplay.hold"))
	lights(gpio.High, gpio.Low, gpio.Low)

	var played []byte
	saved := espeakSamples(t, "સાચવ્યું.")
	b.waitFor("the last word", func() bool {
		played, _ = os.ReadFile(b.path("aplay.played"))
		return bytes.Contains(played, saved)
	})
	for _, phrase := range []string{"૪૫, ૧૨", "૭૮", "સાચવ્યું."} {
		var heard bool
		if _, played, heard = bytes.Cut(played, espeakSamples(t, phrase)); !heard {
			t.Fatalf("%q was not heard in its turn", phrase)
		}
	}
	if status := b.run(t.Context(), "", "export", "--text", b.path("out"), "--pictures"); status != 0 {
		t.Fatalf("export beside the station: %s", &b.log)
	}
	text, _ := os.ReadFile(b.path("out/scan-000001.txt"))
	picture, _ := os.ReadFile(b.path("out/scan-000001.jpg"))
	if _, err := jpeg.Decode(bytes.NewReader(picture)); err != nil || string(text) != "૪૫ ૧૨\n૭૮\n" {
		t.Errorf("exported %q; picture: %v", text, err)
	}
}

const deskSettings = "camera = {source = 'folder', path = 'inbox'}\npanel.use = 'keyboard'\nspeech.output = 'wav'\n"

func TestKeysFromAPipeScanAWatchedFile(t *testing.T) {
	b := newBench(t, deskSettings+"scan.mode = 'digits'")
	if err := os.Mkdir(b.path("inbox"), 0o755); err != nil {
		t.Fatal(err)
	}
	b.write("inbox/page.jpg", b.frames("૪૫ ૧૨"))
	if status := b.run(t.Context(), "s\nq\n", "run"); status != 0 || b.out.String() != "૪૫ ૧૨\n" {
		t.Errorf("status %d, printed %q\nlog:\n%s", status, &b.out, &b.log)
	}
	if sounds, _ := filepath.Glob(b.path("data/speech/*.wav")); len(sounds) < 3 {
		t.Errorf("the verdict, the line and the goodbye came to %v", sounds)
	}
}

func TestSecondStationIsRefused(t *testing.T) {
	b := newBench(t, deskSettings)
	b.start()
	b.waitForLog("[Ready: on]")
	if status := b.run(t.Context(), "q", "run"); status != exitFailed || !strings.Contains(b.log.String(), store.ErrInUse.Error()) {
		t.Errorf("status %d:\n%s", status, &b.log)
	}
}

func TestStationStartsWithNoCameraVoiceOrDisk(t *testing.T) {
	b := newBench(t, "camera.path = 'video0'\npanel.use = 'keyboard'\nspeech = {output = 'wav', folder = 'said', command = ['false']}")
	b.write("data", nil)
	b.start()
	for _, fault := range []string{"storage: ", "USB camera: ", "sound: the voice failed", "[Check: fast blink]"} {
		b.waitForLog(fault)
	}
}

func TestBadSettingsStopTheStation(t *testing.T) {
	b := newBench(t, "speech.sped = 100")
	if status := b.run(t.Context(), "q", "run"); status != exitFailed || !strings.Contains(b.log.String(), "speech.sped") {
		t.Errorf("status %d:\n%s", status, &b.log)
	}
}
