package camera

import (
	"context"
	"errors"
	"fmt"
	"image"
	"sync/atomic"
	"time"
)

const (
	reopenEvery  = 2 * time.Second
	stalledAfter = 8 * time.Second // with no frame; a camera may take a few seconds to start
	hungAfter    = time.Minute     // well past the 10 s after which OpenCV gives up by itself
	closeGrace   = 2 * time.Second
	previewEvery = 190 * time.Millisecond // every frame at 5 a second, despite jitter
	pagesWaiting = 2                      // each holds a whole frame in memory
)

var errStalled = errors.New("no frame arrives")

// device is an open stream of frames, used by one goroutine.
type device interface {
	// next waits for the next frame, without decoding it if it can, and returns its time.
	next() (time.Time, error)
	// flush drops every frame that may have been exposed before the call.
	flush() error
	// picture and preview decode the frame that next moved to: in full, and small and grey.
	picture() (image.Image, error)
	preview() (*image.Gray, error)
	close()
}

// live is the Source for anything that streams. It drains its device all the time, so that a failure
// is noticed before a press and little is queued at one.
type live struct {
	*health
	name atomic.Pointer[string] // may change when the device is opened
	open func(ctx context.Context) (device, error)

	requests  chan chan Frame
	peeks     chan chan Frame
	previews  chan chan Frame
	pages     chan Frame
	handsFree atomic.Bool
	lastSign  atomic.Pointer[time.Time] // when a call to the device last returned
	watcher   pageWatcher
}

func newLive(name string, open func(context.Context) (device, error)) *live {
	l := &live{
		health: newHealth(), open: open,
		requests: make(chan chan Frame), peeks: make(chan chan Frame), previews: make(chan chan Frame),
		pages: make(chan Frame, pagesWaiting),
	}
	l.name.Store(&name)
	return l
}

func (l *live) Pages() <-chan Frame  { return l.pages }
func (l *live) SetHandsFree(on bool) { l.handsFree.Store(on) }

func (l *live) Capture(ctx context.Context) (Frame, error) { return l.ask(ctx, l.requests) }

func (l *live) Peek(ctx context.Context) (image.Image, error) {
	frame, err := l.ask(ctx, l.peeks)
	return frame.Picture, err
}

func (l *live) Preview(ctx context.Context) (image.Image, error) {
	frame, err := l.ask(ctx, l.previews)
	return frame.Picture, err
}

func (l *live) ask(ctx context.Context, requests chan chan Frame) (Frame, error) {
	if fault := l.current(); fault != nil {
		return Frame{}, fault
	}
	reply := make(chan Frame, 1)
	timeout := time.After(2 * stalledAfter)
	for {
		select {
		case requests <- reply:
			requests = nil
		case frame := <-reply:
			if frame.Err != nil {
				return Frame{}, l.named(frame.Err)
			}
			return frame, nil
		case <-timeout:
			return Frame{}, l.named(errStalled)
		case <-ctx.Done():
			return Frame{}, ctx.Err()
		}
	}
}

// Run watches over the goroutine that calls the device, since a call into OpenCV cannot be cancelled.
func (l *live) Run(ctx context.Context) error {
	l.lastSign.Store(new(time.Now()))
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		l.keepOpen(ctx)
	}()
	check := time.NewTicker(stalledAfter / 8)
	defer check.Stop()
	for {
		select {
		case <-check.C:
			if silence := time.Since(*l.lastSign.Load()); silence > hungAfter {
				return l.named(errors.New("its driver has hung"))
			} else if silence > stalledAfter {
				l.report(l.named(errStalled))
			}
		case <-ctx.Done():
			select {
			case <-stopped:
			case <-time.After(closeGrace):
			}
			return nil
		}
	}
}

func (l *live) keepOpen(ctx context.Context) {
	for {
		err := l.stream(ctx)
		if ctx.Err() != nil {
			return
		}
		l.lastSign.Store(new(time.Now()))
		l.report(l.named(err))
		select {
		case <-time.After(reopenEvery):
		case reply := <-l.requests:
			reply <- Frame{Err: err}
		case <-ctx.Done():
			return
		}
	}
}

// stream opens the device and serves it until its first failure: after an unplug, later reads may
// appear to succeed.
func (l *live) stream(ctx context.Context) error {
	dev, err := l.open(ctx)
	if err != nil {
		return err
	}
	defer dev.close()
	var previewed time.Time
	for ctx.Err() == nil {
		at, err := dev.next()
		if err != nil {
			return err
		}
		l.lastSign.Store(new(time.Now()))
		l.report(nil)
		select {
		case reply := <-l.requests:
			frame := l.capture(dev)
			reply <- frame
			err = frame.Err
		default:
			if l.handsFree.Load() && at.Sub(previewed) >= previewEvery {
				previewed = at
				err = l.watch(dev, at)
			}
		}
		if err != nil {
			return err
		}
		l.answerPeek(dev)
	}
	return ctx.Err()
}

// answerPeek comes after the scanning, and at most once a frame, so that no number of viewers can starve it.
func (l *live) answerPeek(dev device) {
	select {
	case reply := <-l.peeks:
		picture, err := dev.picture()
		reply <- Frame{Picture: picture, Err: err}
	case reply := <-l.previews:
		preview, err := dev.preview()
		reply <- Frame{Picture: preview, Err: err}
	default:
	}
}

func (l *live) capture(dev device) Frame {
	if err := dev.flush(); err != nil {
		return Frame{Err: err}
	}
	if _, err := dev.next(); err != nil {
		return Frame{Err: err}
	}
	preview, err := dev.preview()
	if err != nil {
		return Frame{Err: err}
	}
	return l.take(dev, newView(preview))
}

func (l *live) watch(dev device, at time.Time) error {
	preview, err := dev.preview()
	if err != nil {
		return err
	}
	seen := newView(preview)
	// With no room in pages, the page is still new at the next frame.
	if !l.watcher.newPageAtRest(seen, at) || len(l.pages) == cap(l.pages) {
		return nil
	}
	frame := l.take(dev, seen)
	if frame.Err == nil {
		l.pages <- frame
	}
	return frame.Err
}

// take decodes the current frame, and keeps hands-free scanning from taking the same page again.
func (l *live) take(dev device, seen *view) Frame {
	picture, err := dev.picture()
	if err != nil {
		return Frame{Err: err}
	}
	l.watcher.scanned = seen
	return Frame{Picture: picture, Name: *l.name.Load()}
}

func (l *live) named(err error) error { return fmt.Errorf("%s: %w", *l.name.Load(), err) }
