package panel

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// ErrNoGPIO means that the machine has none of the pins, or that this user may not use them.
var ErrNoGPIO = errors.New("no GPIO pins were found (on a Pi, the user must be in group gpio)")

// Wiring names the pins, such as "GPIO17". A part that is not fitted has an empty name.
type Wiring struct {
	Buttons [buttonCount]string // each closes to ground
	LEDs    [3]string           // Ready, Busy and Check, each lit by a high level
}

var (
	buttonKeys = [buttonCount]string{"scan", "repeat", "back", "next", "mode"}
	ledKeys    = [3]string{"ready", "busy", "check"}
)

// GPIO is a panel on pins. It polls, because waiting for an edge behaves differently on each driver.
type GPIO struct {
	buttons   [buttonCount]gpio.PinIO
	leds      [3]gpio.PinIO
	longPress time.Duration
	lights    atomic.Pointer[Lights]
}

// NewGPIO sets up the pins that find returns for the wiring's names.
func NewGPIO(wiring Wiring, longPress time.Duration, find func(name string) gpio.PinIO) (*GPIO, error) {
	var problems []error
	found := false
	open := func(key, name string, setUp func(gpio.PinIO) error) gpio.PinIO {
		if name == "" {
			return nil
		}
		pin, err := find(name), errors.New("this machine has no such pin")
		if pin != nil {
			found, err = true, setUp(pin)
		}
		if err != nil {
			problems = append(problems, fmt.Errorf("panel.%s: %s: %w", key, name, err))
		}
		return pin
	}
	g := &GPIO{longPress: longPress}
	for i, name := range wiring.Buttons {
		g.buttons[i] = open(buttonKeys[i], name, func(pin gpio.PinIO) error { return pin.In(gpio.PullUp, gpio.NoEdge) })
	}
	for i, name := range wiring.LEDs {
		g.leds[i] = open(ledKeys[i], name, func(pin gpio.PinIO) error { return pin.Out(gpio.Low) })
	}
	if !found {
		return nil, ErrNoGPIO
	}
	if len(problems) > 0 {
		return nil, errors.Join(problems...)
	}
	g.Show(Lights{})
	return g, nil
}

// Show implements Panel.
func (g *GPIO) Show(lights Lights) { g.lights.Store(&lights) }

// Run implements Panel.
func (g *GPIO) Run(ctx context.Context, events chan<- Event) {
	var blinking sync.WaitGroup
	defer blinking.Wait()
	blinking.Go(func() { g.blink(ctx) })

	row := newRow(g.longPress)
	everyPoll(ctx, func() {
		var closed [buttonCount]bool
		for button, pin := range g.buttons {
			closed[button] = pin != nil && pin.Read() == gpio.Low
		}
		for _, event := range row.poll(closed, time.Now()) {
			send(ctx, events, event)
		}
	})
}

func (g *GPIO) blink(ctx context.Context) {
	// The levels are remembered: on a Pi 5, reading an output turns it into an input.
	var lit [3]bool
	start := time.Now()
	show := func(lights Lights) {
		for i, pattern := range [...]Pattern{lights.Ready, lights.Busy, lights.Check} {
			// A write that fails is tried again at the next poll.
			if want := pattern.litAt(time.Since(start)); g.leds[i] != nil && want != lit[i] && g.leds[i].Out(gpio.Level(want)) == nil {
				lit[i] = want
			}
		}
	}
	everyPoll(ctx, func() { show(*g.lights.Load()) })
	show(Lights{})
}

func everyPoll(ctx context.Context, work func()) {
	ticker := time.NewTicker(pollEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			work()
		case <-ctx.Done():
			return
		}
	}
}
