package panel

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

const retryPinsEvery = time.Second

// Late is a panel whose pins cannot be used yet. It sends Missing, keeps trying, and sends Found when they can.
type Late struct {
	open func() (*GPIO, error)

	mu     sync.Mutex
	pins   *GPIO // nil until found
	lights Lights
}

// NewLate returns a panel that calls open until it succeeds.
func NewLate(open func() (*GPIO, error)) *Late { return &Late{open: open} }

// Show implements Panel.
func (l *Late) Show(lights Lights) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lights = lights
	if l.pins != nil {
		l.pins.Show(lights)
	}
}

// Run implements Panel.
func (l *Late) Run(ctx context.Context, events chan<- Event) {
	send(ctx, events, Event{Action: Missing})
	pins := l.await(ctx)
	if pins == nil {
		return
	}
	l.mu.Lock()
	l.pins = pins
	pins.Show(l.lights)
	l.mu.Unlock()
	send(ctx, events, Event{Action: Found})
	pins.Run(ctx, events)
}

// await returns nil if ctx ends first.
func (l *Late) await(ctx context.Context) *GPIO {
	for logged := ErrNoGPIO.Error(); ; {
		select {
		case <-time.After(retryPinsEvery):
		case <-ctx.Done():
			return nil
		}
		pins, err := l.open()
		if err == nil {
			return pins
		}
		if err.Error() != logged {
			logged = err.Error()
			slog.Warn("the pins cannot be set up", "cause", err)
		}
	}
}
