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
	checkEvery   = 2 * time.Second        // how often a frame that nobody uses is checked for damage
	damagedRun   = 30                     // frames in a row that make a fault: two seconds of a USB camera
	pagesWaiting = 2                      // beyond the one that is next
)

var errStalled = errors.New("no frame arrives")

// device is an open stream of frames, used by one goroutine.
type device interface {
	// next waits for the next frame, without decoding it if it can, and returns its time.
	next() (time.Time, error)
	// flush moves to a frame that was surely exposed after the press.
	flush(pressed time.Time) error
	// current is the frame that next or flush moved to.
	current() shot
	close()
}

// live is the Source for anything that streams. It drains its device all the time, so that a failure
// is noticed before a press and little is queued at one.
type live struct {
	*health
	*pacer
	name   atomic.Pointer[string] // may change when the device is opened
	open   func(ctx context.Context) (device, error)
	decode func(jpeg []byte) (image.Image, error)

	requests  chan request
	peeks     chan request
	rested    chan kept
	pages     chan Frame
	handsFree atomic.Bool
	lastSign  atomic.Pointer[time.Time] // when a call to the device last returned
	watcher   pageWatcher
	pressed   shot // the JPEG last taken by a press, until the watcher needs to know it
}

// request asks for something to be made of a shot.
type request struct {
	answer func(shot) Frame
	reply  chan Frame
	made   time.Time
}

func newLive(name string, open func(context.Context) (device, error)) *live {
	l := &live{
		health: newHealth(), pacer: newPacer(), open: open, decode: decodeJPEG,
		requests: make(chan request), peeks: make(chan request), rested: make(chan kept, pagesWaiting), pages: make(chan Frame),
	}
	l.name.Store(&name)
	return l
}

func (l *live) Pages() <-chan Frame  { return l.pages }
func (l *live) SetHandsFree(on bool) { l.handsFree.Store(on) }

func (l *live) DecodeWith(decode func([]byte) (image.Image, error)) {
	l.decode = func(jpeg []byte) (image.Image, error) {
		if picture, err := decode(jpeg); err == nil {
			return picture, nil
		}
		return decodeJPEG(jpeg)
	}
}

func (l *live) Capture(ctx context.Context) (Frame, error) {
	frame, err := l.ask(ctx, l.requests, l.take)
	if err != nil {
		return Frame{}, err
	}
	return l.lend(frame), nil
}

func (l *live) Peek(ctx context.Context) (image.Image, error) {
	return l.peek(ctx, func(s shot) (image.Image, error) {
		if err := s.check(); err != nil {
			return nil, err
		}
		if s.jpeg != nil {
			return l.decode(s.jpeg)
		}
		return matPicture(s.pixels)
	})
}

func (l *live) View(ctx context.Context) (image.Image, error) { return l.peek(ctx, shot.view) }

func (l *live) Preview(ctx context.Context) (image.Image, error) {
	return l.peek(ctx, func(s shot) (image.Image, error) { return s.preview() })
}

func (l *live) peek(ctx context.Context, decode func(shot) (image.Image, error)) (image.Image, error) {
	frame, err := l.ask(ctx, l.peeks, func(s shot) Frame {
		picture, err := decode(s)
		return Frame{Picture: picture, Err: err}
	})
	return frame.Picture, err
}

func (l *live) ask(ctx context.Context, requests chan request, answer func(shot) Frame) (Frame, error) {
	if fault := l.current(); fault != nil {
		return Frame{}, fault
	}
	reply, made := make(chan Frame, 1), time.Now()
	timeout := time.After(2 * stalledAfter)
	for {
		select {
		case requests <- request{answer, reply, made}:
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
	delivering, stop := context.WithCancel(ctx)
	defer stop()
	go l.deliver(delivering)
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
		case asked := <-l.requests:
			asked.reply <- Frame{Err: err}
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
	var checked, previewed time.Time
	for ctx.Err() == nil {
		at, err := dev.next()
		if err == nil && at.Sub(checked) >= checkEvery {
			checked = at
			err = l.useWhole(dev, shot.check)
		}
		if err != nil {
			return err
		}
		l.lastSign.Store(new(time.Now()))
		l.report(nil)
		select {
		case asked := <-l.requests:
			err = l.servePress(dev, asked)
		default:
			if l.handsFree.Load() && at.Sub(previewed) >= previewEvery {
				previewed, checked = at, at
				err = l.useWhole(dev, func(s shot) error { return l.watch(s, at) })
			}
		}
		if err == nil {
			err = l.servePeek(dev)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// useWhole gives use the current frame, and then each next one for as long as use finds them damaged.
func (l *live) useWhole(dev device, use func(shot) error) error {
	for tried := 1; ; tried++ {
		if err := use(dev.current()); !errors.Is(err, errDamagedFrame) || tried == damagedRun {
			return err
		}
		if _, err := dev.next(); err != nil {
			return err
		}
		l.lastSign.Store(new(time.Now()))
	}
}

// servePress answers with a frame that was taken after the press.
func (l *live) servePress(dev device, asked request) error {
	if err := dev.flush(asked.made); err != nil {
		asked.reply <- Frame{Err: err}
		return err
	}
	return l.serve(dev, asked)
}

// servePeek comes after the scanning, and at most once a frame, so that no number of viewers can starve it.
func (l *live) servePeek(dev device) error {
	select {
	case asked := <-l.peeks:
		return l.serve(dev, asked)
	default:
		return nil
	}
}

// serve answers with the first whole frame.
func (l *live) serve(dev device, asked request) error {
	var frame Frame
	err := l.useWhole(dev, func(s shot) error {
		frame = asked.answer(s)
		return frame.Err
	})
	frame.Err = err
	asked.reply <- frame
	return err
}

// take answers a press, and keeps hands-free scanning from taking the same page again.
func (l *live) take(s shot) Frame {
	page, err := s.keep()
	l.pressed = shot{jpeg: page.jpeg}
	if err == nil && page.jpeg == nil {
		l.watcher.scanned, err = viewOf(s)
	}
	if err != nil {
		return Frame{Err: err}
	}
	return page.frame(*l.name.Load(), l.decode)
}

func (l *live) watch(s shot, at time.Time) error {
	if l.pressed.jpeg != nil {
		l.watcher.scanned, _ = viewOf(l.pressed) // it was whole when it was taken
		l.pressed = shot{}
	}
	seen, err := viewOf(s)
	// With no room in the queue, the page is still new at the next frame.
	if err != nil || !l.watcher.newPageAtRest(seen, at) || len(l.rested) == cap(l.rested) {
		return err
	}
	page, err := s.keep()
	if err == nil {
		l.watcher.scanned = seen
		l.rested <- page
	}
	return err
}

func viewOf(s shot) (*view, error) {
	preview, err := s.preview()
	if err != nil {
		return nil, err
	}
	return newView(preview), nil
}

// deliver decodes each page that has come to rest, in its turn.
func (l *live) deliver(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case page := <-l.rested:
			if l.awaitTurn(ctx) {
				select {
				case l.pages <- l.lend(page.frame(*l.name.Load(), l.decode)):
				case <-ctx.Done():
				}
			}
		case <-ctx.Done():
		}
	}
}

func (l *live) named(err error) error { return fmt.Errorf("%s: %w", *l.name.Load(), err) }
