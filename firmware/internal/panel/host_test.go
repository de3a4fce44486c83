package panel

import (
	"context"
	"errors"
	"io"
	"os"
	"strconv"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

const scanLine, readyLine = 17, 5

func openHostPins() (*GPIO, error) {
	return NewGPIO(Wiring{Buttons: [5]string{"GPIO17", "GPIO27"}, LEDs: [3]string{"GPIO5"}}, time.Hour, HostPin)
}

func run(t *testing.T, panel Panel) (events chan Event, stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	events = make(chan Event)
	running.Go(func() { panel.Run(ctx, events) })
	t.Cleanup(running.Wait)
	return events, func() { cancel(); running.Wait() }
}

func wantEvent(t *testing.T, events chan Event, want Event) {
	t.Helper()
	if got := <-events; got != want {
		t.Fatalf("got the event %v, want %v", got, want)
	}
}

// wantWorking expects Ready to be shown, and presses Scan while every thread gets signals.
func wantWorking(t *testing.T, pins *chip, events chan Event) {
	t.Helper()
	if waitUntil(time.Minute, func() bool { return pins.isLit(readyLine) }); !pins.isLit(readyLine) {
		t.Fatal("Ready is not lit")
	}
	// A button that is down when polling starts gives nothing, so it is pressed until it is felt.
	for closed := true; ; closed = !closed {
		pins.ground(scanLine, closed)
		threads, _ := os.ReadDir("/proc/self/task")
		for _, thread := range threads {
			id, _ := strconv.Atoi(thread.Name())
			_ = unix.Tgkill(os.Getpid(), id, unix.SIGCHLD) // it may have ended
		}
		select {
		case event := <-events:
			if event != (Event{Scan, Down}) {
				t.Fatalf("a press of Scan gave %v", event)
			}
			pins.ground(scanLine, false)
			wantEvent(t, events, Event{Scan, Short})
			return
		case <-time.After(200 * time.Millisecond):
		}
	}
}

func TestOnAPiTheTerminalOutlastsPeriphsStart(t *testing.T) {
	if standInForPi(t, 0o660) == nil {
		return
	}
	_, err := openHostPins()
	must(t, err)
	keyboard := NewKeyboard(os.Stdin, io.Discard)
	if keyboard.Scripted() {
		t.Fatal("standard input is no longer the terminal")
	}
	events, stop := run(t, keyboard)
	_, err = unix.Write(3, []byte("n"))
	must(t, err)
	wantEvent(t, events, Event{Next, Down})
	stop()
	if modes, err := unix.IoctlGetTermios(0, unix.TCGETS); err != nil || modes.Lflag&unix.ECHO == 0 {
		t.Errorf("the terminal is left without echo: %v", err)
	}
}

// The station does this when it falls back on other settings.
func TestOnAPiThePinsCanBeSetUpAgain(t *testing.T) {
	pins := standInForPi(t, 0o660)
	if pins == nil {
		return
	}
	for range 2 {
		panel, err := openHostPins()
		must(t, err)
		panel.Show(Lights{Ready: On})
		events, stop := run(t, panel)
		wantWorking(t, pins, events)
		if stop(); pins.isLit(readyLine) {
			t.Error("Ready stays lit")
		}
	}
}

func TestOnAPiThePinsMayComeLate(t *testing.T) {
	pins := standInForPi(t, 0)
	if pins == nil {
		return
	}
	if _, err := openHostPins(); !errors.Is(err, ErrNoGPIO) || !PinsDenied() {
		t.Fatalf("before udev has run: %v", err)
	}
	panel := NewLate(openHostPins)
	panel.Show(Lights{Ready: On})
	events, _ := run(t, panel)
	wantEvent(t, events, Event{Action: Missing})
	must(t, os.Chmod("/dev/gpiochip0", 0o660))
	wantEvent(t, events, Event{Action: Found})
	wantWorking(t, pins, events)
}
