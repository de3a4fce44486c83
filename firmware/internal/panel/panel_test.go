package panel

import (
	"bufio"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"
	"pgregory.net/rapid"
)

// actions polls a contact that is closed at each # of levels.
func actions(levels string) []Action {
	var got []Action
	button := newDebouncer(100 * pollEvery)
	for i, level := range levels {
		if action, ok := button.poll(level == '#', time.Time{}.Add(time.Duration(i)*pollEvery)); ok {
			got = append(got, action)
		}
	}
	return got
}

const open, closed = "..........", "##########"

func TestDebounce(t *testing.T) {
	held := strings.Repeat(closed, 40)
	for name, c := range map[string]struct {
		levels string
		want   []Action
	}{
		"spike":            {open + "##" + open, nil},
		"long, once":       {open + held + open, []Action{Down, Long}},
		"stuck since boot": {held + open + closed + open, []Action{Down, Short}},
	} {
		if got := actions(c.levels); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAnyBounceIsOnePress(t *testing.T) {
	bounce := rapid.StringMatching(`(#{1,4}\.{1,4}){0,4}`)
	rapid.Check(t, func(t *rapid.T) {
		levels := open + bounce.Draw(t, "closing") + closed + bounce.Draw(t, "opening") + open
		if got := actions(levels); !slices.Equal(got, []Action{Down, Short}) {
			t.Fatalf("%s gave %v", levels, got)
		}
	})
}

type board map[string]*gpiotest.Pin

func (b board) find(name string) gpio.PinIO {
	if b[name] == nil {
		return nil
	}
	return b[name]
}

func TestPinsGiveEventsAndBlink(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pins := board{"next": {}, "ready": {}, "check": {}}
		g, err := NewGPIO(Wiring{Buttons: [5]string{Next: "next"}, LEDs: [3]string{"ready", "", "check"}}, time.Second, pins.find)
		if err != nil {
			t.Fatal(err)
		}
		ctx, stop := context.WithCancel(t.Context())
		events := make(chan Event, 9)
		go g.Run(ctx, events)
		g.Show(Lights{Ready: On, Busy: On, Check: Double})
		time.Sleep(beat / 2)
		_ = pins["next"].Out(gpio.Low)
		var check string
		for range len(patterns[Double].beats) {
			check += map[gpio.Level]string{gpio.High: "#", gpio.Low: "."}[pins["check"].Read()]
			time.Sleep(beat)
		}
		if check != patterns[Double].beats || pins["ready"].Read() != gpio.High {
			t.Errorf("Check showed %s, Ready %v", check, pins["ready"].Read())
		}
		if first, second := <-events, <-events; first != (Event{Next, Down}) || second != (Event{Next, Long}) {
			t.Errorf("events %v, %v", first, second)
		}
		stop()
		synctest.Wait()
		if pins["ready"].Read() != gpio.Low {
			t.Error("Ready stays lit after the station has stopped")
		}
	})
}

func TestOneMissingPinIsNotTakenForNoGPIO(t *testing.T) {
	wiring := Wiring{Buttons: [5]string{"GPIO17", "GPIO99"}}
	if _, err := NewGPIO(wiring, time.Second, board{}.find); !errors.Is(err, ErrNoGPIO) {
		t.Errorf("with no pins: %v", err)
	}
	if _, err := NewGPIO(wiring, time.Second, board{"GPIO17": {}}.find); err == nil || !strings.Contains(err.Error(), "panel.repeat: GPIO99") {
		t.Errorf("with one pin wrong: %v", err)
	}
}

func TestKeys(t *testing.T) {
	for _, c := range []struct {
		typed    string
		terminal bool
		want     []Event
	}{
		{"s\r\nx M q", false, []Event{{Scan, Down}, {Scan, Short}, {Mode, Down}, {Mode, Long}, {Action: Quit}}},
		{" \x1b[C\x1bOR\x1b[1;5B", true, []Event{{Scan, Down}, {Scan, Short}, {Next, Down}, {Next, Short}}},
	} {
		events := make(chan Event, 20)
		readKeys(t.Context(), bufio.NewReader(strings.NewReader(c.typed)), c.terminal, events)
		var got []Event
		for len(events) > 0 {
			got = append(got, <-events)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q gave %v, want %v", c.typed, got, c.want)
		}
	}
}

func TestTerminalShowsEachChangeOfLights(t *testing.T) {
	var screen strings.Builder
	keyboard := NewKeyboard(strings.NewReader(""), &screen)
	keyboard.Show(Lights{Ready: On, Check: Fast})
	keyboard.Show(Lights{Ready: On, Check: Fast})
	if want := "lights: [Ready: on]  [Busy: off]  [Check: fast blink]\n"; screen.String() != want {
		t.Errorf("shown %q", screen.String())
	}
}
