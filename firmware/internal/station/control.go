package station

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"sync/atomic"

	"golang.org/x/image/draw"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/remote"
	"vachak/firmware/internal/settings"
)

const (
	viewSide    = 640 // pixels, at most
	viewQuality = 70
)

var errStopped = errors.New("the station has stopped")

// control is the remote.Station. It hands work to the loop, and reads only what the loop publishes.
type control struct {
	parts
	presses chan panel.Event
	desks   chan deskChange
	stopped chan struct{}
	state   atomic.Pointer[remote.State]
}

type deskChange struct {
	desk *desk
	done chan error
}

func newControl(p parts) *control {
	c := &control{parts: p, presses: make(chan panel.Event), desks: make(chan deskChange), stopped: make(chan struct{})}
	c.state.Store(&remote.State{})
	return c
}

func (c *control) State() remote.State { return *c.state.Load() }

func (c *control) Press(ctx context.Context, button panel.Button, long bool) error {
	event := panel.Event{Button: button, Action: panel.Short}
	if long {
		event.Action = panel.Long
	}
	return hand(ctx, c, c.presses, event)
}

// StartExam prepares the reader before it troubles the loop, and lets a scan end in the exam that it began in.
func (c *control) StartExam(ctx context.Context, name, formPath, numerals string) error {
	e, err := exam.NewStore(c.store).Start(name, formPath, numerals)
	if err != nil {
		return err
	}
	change := deskChange{c.newDesk(settings.Exam{Name: e.Name}), make(chan error, 1)}
	if _, _, err := change.desk.open(); err != nil {
		return exam.Refusal(err.Error())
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

func (c *control) View(ctx context.Context) ([]byte, error) {
	picture, err := c.camera.Peek(ctx)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", remote.ErrNoView, err)
	}
	size := picture.Bounds().Size()
	if longer := max(size.X, size.Y); longer > viewSide {
		small := image.NewRGBA(image.Rect(0, 0, max(1, size.X*viewSide/longer), max(1, size.Y*viewSide/longer)))
		draw.ApproxBiLinear.Scale(small, small.Rect, picture, picture.Bounds(), draw.Src, nil)
		picture = small
	}
	var encoded bytes.Buffer
	err = jpeg.Encode(&encoded, picture, &jpeg.Options{Quality: viewQuality})
	return encoded.Bytes(), err
}

// show brings the panel and the review page up to date.
func (s *station) show() {
	state := remote.State{
		Lights: s.lights(), Said: s.said, Language: s.wording.Lang, Mode: string(s.mode), HandsFree: s.handsFree,
		Scanning: s.scanning != nil, Exam: s.examID, LastSheet: s.lastSheet,
	}
	if s.desk != nil {
		state.ExamName = s.desk.wanted.Name
	}
	if fault := errors.Join(s.faults.camera, s.faults.disk, s.faults.sound); fault != nil {
		state.Fault = fault.Error()
	}
	s.panel.Show(state.Lights)
	s.control.state.Store(&state)
}
