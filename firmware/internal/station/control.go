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
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/web"
)

const (
	frameLife = 400 * time.Millisecond // so that any number of viewers cost the camera the same
	frameWait = 3 * time.Second
)

var errStopped = errors.New("the station has stopped")

// control is the station as the review page sees it. It hands work to the loop, and reads only what
// the loop publishes.
type control struct {
	Parts
	presses chan panel.Event
	desks   chan deskChange
	stopped chan struct{}
	face    atomic.Pointer[web.Face]

	peeking sync.Mutex
	view    image.Image
	framed  time.Time
}

type deskChange struct {
	desk *desk
	done chan error
}

func newControl(p Parts) *control {
	c := &control{Parts: p, presses: make(chan panel.Event), desks: make(chan deskChange), stopped: make(chan struct{})}
	c.face.Store(&web.Face{})
	return c
}

func (c *control) Face() web.Face { return *c.face.Load() }

func (c *control) Frame() image.Image {
	c.peeking.Lock()
	defer c.peeking.Unlock()
	return peek(c.Camera.Peek)
}

func (c *control) View() image.Image {
	c.peeking.Lock()
	defer c.peeking.Unlock()
	if time.Since(c.framed) >= frameLife {
		c.view, c.framed = peek(c.Camera.View), time.Now()
	}
	return c.view
}

func peek(see func(context.Context) (image.Image, error)) image.Image {
	ctx, cancel := context.WithTimeout(context.Background(), frameWait)
	defer cancel()
	picture, err := see(ctx)
	if err != nil {
		return nil // a fault shows on the lights
	}
	return picture
}

func (c *control) Press(ctx context.Context, button panel.Button, long bool) error {
	event := panel.Event{Button: button, Action: panel.Short}
	if long {
		event.Action = panel.Long
	}
	return hand(ctx, c, c.presses, event)
}

// UseExam prepares the reader before it troubles the loop, and lets a scan end in the exam that it began in.
func (c *control) UseExam(ctx context.Context, e *exam.Exam) error {
	change := deskChange{c.newDesk(settings.Exam{Name: e.Name}), make(chan error, 1)}
	if _, _, err := change.desk.open(); err != nil {
		return err
	}
	if err := hand(ctx, c, c.desks, change); err != nil {
		return err
	}
	return <-change.done
}

func hand[T any](ctx context.Context, c *control, to chan<- T, value T) error {
	select {
	case to <- value:
		return nil
	case <-c.stopped:
		return errStopped
	case <-ctx.Done():
		return ctx.Err()
	}
}

// show brings the panel and the review page up to date.
func (s *Station) show() {
	face := web.Face{Lights: s.lights(), Words: s.said, Focus: string(s.focus)}
	if s.mode == marksMode {
		face.Exam = s.desk.wanted.Name
	}
	s.Panel.Show(face.Lights)
	s.control.face.Store(&face)
}
