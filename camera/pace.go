package camera

import (
	"context"
	"sync"
	"sync/atomic"
)

// Pacer is a Source that can be asked to spare memory, as all here can.
type Pacer interface {
	// Pace, called before Run, makes the source decode no further page by itself until Done has been
	// called on every frame that it has given. Pages that come to rest meanwhile wait undecoded.
	Pace()
}

// Done says that a frame of a paced source is no longer needed. It does nothing to any other.
func (f Frame) Done() {
	if f.done != nil {
		f.done()
	}
}

// pacer counts the frames that are in use.
type pacer struct {
	paced bool
	out   atomic.Int32
	freed chan struct{}
}

func newPacer() *pacer { return &pacer{freed: make(chan struct{}, 1)} }

func (p *pacer) Pace() { p.paced = true }

func (p *pacer) lend(frame Frame) Frame {
	if !p.paced {
		return frame
	}
	p.out.Add(1)
	frame.done = sync.OnceFunc(func() {
		p.out.Add(-1)
		select {
		case p.freed <- struct{}{}:
		default:
		}
	})
	return frame
}

// awaitTurn reports false if ctx ends first.
func (p *pacer) awaitTurn(ctx context.Context) bool {
	for p.out.Load() > 0 {
		select {
		case <-p.freed:
		case <-ctx.Done():
			return false
		}
	}
	return true
}
