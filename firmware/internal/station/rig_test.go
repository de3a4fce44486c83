package station

import (
	"context"
	"image"
	"io"
	"log"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/stick/sticktest"
	"vachak/firmware/internal/store"
	"vachak/firmware/internal/web"
	"vachak/pipeline"
	"vachak/speech"
)

// On the rig's fake clock, these things take this long.
const (
	speechTime = time.Second
	readTime   = 300 * time.Millisecond
)

// rig is a station with a real store, and is itself the fake camera, panel, voice and reader.
type rig struct {
	t      *testing.T
	events chan panel.Event
	pages  chan camera.Frame
	health chan error
	ended  chan error
	store  *store.Store
	remote web.Station
	socket *sticktest.Socket

	mu        sync.Mutex
	writing   string // on the page under the camera; a word that starts with ? is doubtful
	readErr   error
	soundErr  error
	options   pipeline.Options
	handsFree bool
	heard     []string // each utterance, once it has been said to its end
	prepared  []string
	voice     speech.Voice
	view      image.Image
	framing   pipeline.Framing
	lineTime  time.Duration // that the reader takes after each line
	lights    panel.Lights
	pings     int
	printed   strings.Builder
	interrupt chan struct{}
}

// withRig runs a test on a station that has started, after setUp has had a chance to alter its parts.
func withRig(t *testing.T, setUp func(*rig, *Parts), test func(*rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &rig{
			t: t, events: make(chan panel.Event), pages: make(chan camera.Frame, 9), health: make(chan error, 1),
			ended: make(chan error, 1), store: store.NewWriter(t.TempDir()), interrupt: make(chan struct{}), view: someFrame.Picture,
			socket: sticktest.New(t),
		}
		parts := Parts{
			Config: settings.Settings{Language: "ne", Scan: settings.Scan{Mode: "text"}},
			Now:    time.Now, Aim: r.aim, Camera: rigCamera{r}, Panel: r, Voice: r, Store: r.store, Read: r.read, Text: &r.printed,
			NewCoverReader: r.coverReader, Log: log.New(io.Discard, "", 0), Port: r.socket.Port,
			Watchdog: Watchdog{Ping: func() { r.set(func() { r.pings++ }) }, Every: tickEvery},
		}
		if setUp != nil {
			setUp(r, &parts)
		}
		s, err := New(parts)
		if err != nil {
			t.Fatal(err)
		}
		r.remote = s.Remote()
		ctx, stop := context.WithCancel(t.Context())
		go func() { r.ended <- s.Run(ctx) }()
		r.health <- nil
		synctest.Wait()
		defer func() {
			stop()
			time.Sleep(time.Hour)
			if err := r.store.Close(); err != nil {
				t.Error(err)
			}
		}()
		test(r)
	})
}

func (r *rig) set(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
}

func (r *rig) Show(lights panel.Lights) { r.set(func() { r.lights = lights }) }

func (r *rig) Run(ctx context.Context, events chan<- panel.Event) {
	for {
		select {
		case event := <-r.events:
			events <- event
		case <-ctx.Done():
			return
		}
	}
}

func (r *rig) Say(script speech.Script) <-chan error {
	outcome, interrupt := make(chan error, 1), r.interrupt
	go func() {
		select {
		case <-interrupt:
			outcome <- context.Canceled
		case <-time.After(speechTime):
			r.set(func() {
				if outcome <- r.soundErr; r.soundErr == nil {
					r.heard = append(r.heard, script.String())
				}
			})
		}
	}()
	return outcome
}

func (r *rig) SetVoice(voice speech.Voice) { r.set(func() { r.voice = voice }) }

func (r *rig) Prepare(script speech.Script) {
	r.set(func() { r.prepared = append(r.prepared, script.String()) })
}

func (r *rig) Warm(speech.Wording) {}

func (r *rig) aim(image.Image) (framing pipeline.Framing) {
	r.set(func() { framing = r.framing })
	return framing
}

func (r *rig) Interrupt() {
	close(r.interrupt)
	r.interrupt = make(chan struct{})
}

func (r *rig) read(_ context.Context, _ image.Image, options pipeline.Options) (page pipeline.Page, err error) {
	var lineTime time.Duration
	r.set(func() { page.Text, err, r.options, lineTime = r.writing, r.readErr, options, r.lineTime })
	time.Sleep(readTime)
	for text := range strings.Lines(page.Text) {
		var line pipeline.Line
		for field := range strings.FieldsSeq(text) {
			word := pipeline.Word{Text: strings.TrimPrefix(field, "?"), Confidence: 1}
			if word.Text != field {
				word.Confidence = pipeline.Sure / 2
			}
			line.Words = append(line.Words, word)
		}
		page.Lines = append(page.Lines, line)
		if options.OnLine != nil {
			options.OnLine(line)
			time.Sleep(lineTime)
		}
	}
	return page, err
}

var someFrame = camera.Frame{Picture: image.NewGray(image.Rect(0, 0, 8, 8)), Name: "camera"}

type rigCamera struct{ r *rig }

func (c rigCamera) Run(ctx context.Context) error                 { <-ctx.Done(); return nil }
func (c rigCamera) Capture(context.Context) (camera.Frame, error) { return someFrame, nil }
func (c rigCamera) Peek(context.Context) (image.Image, error)     { return someFrame.Picture, nil }
func (c rigCamera) Preview(context.Context) (view image.Image, _ error) {
	c.r.set(func() { view = c.r.view })
	return view, nil
}
func (c rigCamera) View(ctx context.Context) (image.Image, error) { return c.Preview(ctx) }
func (c rigCamera) SetHandsFree(on bool)                          { c.r.set(func() { c.r.handsFree = on }) }
func (c rigCamera) Pages() <-chan camera.Frame                    { return c.r.pages }
func (c rigCamera) Health() <-chan error                          { return c.r.health }

func (r *rig) press(button panel.Button, action panel.Action) {
	r.events <- panel.Event{Button: button, Action: panel.Down}
	r.events <- panel.Event{Button: button, Action: action}
	synctest.Wait()
}

func (r *rig) lay(writing string, readErr error) {
	r.set(func() { r.writing, r.readErr = writing, readErr })
}

func (r *rig) scan(writing string) {
	r.lay(writing, nil)
	r.press(panel.Scan, panel.Short)
}

// hears lets the station finish talking, and checks what it has said since the last call:
// prompts, scan numbers, and lines of pages.
func (r *rig) hears(want ...any) {
	r.t.Helper()
	time.Sleep(20 * speechTime)
	wording := speech.Wording{Lang: "ne"}
	var wanted, heard []string
	for _, item := range want {
		switch item := item.(type) {
		case speech.Prompt:
			wanted = append(wanted, wording.Prompt(item).String())
		case int:
			wanted = append(wanted, wording.Prompt(speech.ScanNumber, int64(item)).String())
		case speech.Script:
			wanted = append(wanted, item.String())
		case string:
			wanted = append(wanted, item)
		}
	}
	r.set(func() { heard, r.heard = r.heard, nil })
	if !slices.Equal(heard, wanted) {
		r.t.Errorf("heard %q, want %q", heard, wanted)
	}
}

func (r *rig) shows(want panel.Lights) {
	r.t.Helper()
	synctest.Wait()
	var got panel.Lights
	if r.set(func() { got = r.lights }); got != want {
		r.t.Errorf("lights %+v, want %+v", got, want)
	}
}

func (r *rig) openMenuAt(item focus) {
	r.t.Helper()
	for range len(itemPrompts) {
		if r.press(panel.Mode, panel.Short); r.remote.Snapshot().Focus == string(item) {
			return
		}
	}
	r.t.Fatalf("the menu has no %s", item)
}
