package station

import (
	"context"
	"errors"
	"image"
	"sync"
	"sync/atomic"
	"time"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/station/marking"
	"vachak/firmware/internal/web"
)

const (
	viewLifetime = 400 * time.Millisecond // of a picture, so that any number of viewers cost the camera the same
	peekTimeout  = 3 * time.Second        // after which a browser is told that the camera shows nothing
)

var errStopped = errors.New("the station has stopped")

// remote is the station as the review page sees it, from other goroutines. It hands work to the loop,
// and reads only what the loop publishes.
type remote struct {
	camera      Camera
	prepareExam func(name string) (*marking.ActiveExam, error)

	presses  chan panel.Event
	requests chan request
	stopped  chan struct{}
	snapshot atomic.Pointer[web.Snapshot]

	peeking  sync.Mutex
	view     image.Image
	viewedAt time.Time
}

// request is work for the loop to do between scans.
type request struct {
	do   func(*Station) error
	done chan error
}

func newRemote(camera Camera, session *marking.Session) *remote {
	r := &remote{
		camera: camera, prepareExam: session.Prepare,
		presses: make(chan panel.Event), requests: make(chan request), stopped: make(chan struct{}),
	}
	r.snapshot.Store(&web.Snapshot{})
	return r
}

func (r *remote) Snapshot() web.Snapshot { return *r.snapshot.Load() }

func (r *remote) Frame() image.Image {
	r.peeking.Lock()
	defer r.peeking.Unlock()
	return peek(r.camera.Peek)
}

func (r *remote) View() image.Image {
	r.peeking.Lock()
	defer r.peeking.Unlock()
	if time.Since(r.viewedAt) >= viewLifetime {
		r.view, r.viewedAt = peek(r.camera.View), time.Now()
	}
	return r.view
}

func peek(see func(context.Context) (image.Image, error)) image.Image {
	ctx, cancel := context.WithTimeout(context.Background(), peekTimeout)
	defer cancel()
	picture, err := see(ctx)
	if err != nil {
		return nil // a fault shows on the lights
	}
	return picture
}

func (r *remote) Press(ctx context.Context, button panel.Button, long bool) error {
	event := panel.Event{Button: button, Action: panel.Short}
	if long {
		event.Action = panel.Long
	}
	return send(ctx, r.stopped, r.presses, event)
}

// UseExam prepares the reader before it troubles the loop, and lets a scan end in the exam that it began in.
func (r *remote) UseExam(ctx context.Context, e *exam.Exam) error {
	active, err := r.prepareExam(e.Name)
	if err != nil {
		return err
	}
	return r.ask(ctx, func(s *Station) error { return s.useExam(active) })
}

// ask has the loop do something once no scan is under way, and waits for the answer.
func (r *remote) ask(ctx context.Context, do func(*Station) error) error {
	done := make(chan error, 1)
	if err := send(ctx, r.stopped, r.requests, request{do, done}); err != nil {
		return err
	}
	return <-done
}

func send[T any](ctx context.Context, stopped <-chan struct{}, to chan<- T, value T) error {
	select {
	case to <- value:
		return nil
	case <-stopped:
		return errStopped
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *Station) serve(asked request) {
	err := asked.do(s)
	s.show() // before the answer, so that the page finds the change
	asked.done <- err
}

// show brings the panel and the review page up to date.
func (s *Station) show() {
	snapshot := web.Snapshot{Lights: s.lights(), Words: s.narrator.LastWords(), Focus: string(s.focus)}
	if s.mode == marksMode {
		snapshot.Exam = s.marking.Active().Name()
	}
	s.Panel.Show(snapshot.Lights)
	s.remote.snapshot.Store(&snapshot)
}
