package panel

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"
	"sync"
)

const keyHelp = "keys: s scan, r repeat or pause, b back, n next, m menu; capitals are long presses; c copies to a stick; O switches off; q quits"

var keyEvents = map[string]Event{
	"s": {Scan, Short}, "r": {Repeat, Short}, "b": {Back, Short}, "n": {Next, Short}, "m": {Mode, Short},
	"S": {Scan, Long}, "R": {Repeat, Long}, "B": {Back, Long}, "N": {Next, Long}, "M": {Mode, Long},
	"c": {Action: Copy}, "C": {Action: Copy}, "O": {Action: SwitchOff},
	"q": {Action: Quit}, "Q": {Action: Quit},
}

// terminalKeys work only on a terminal: in a pipe, spaces and newlines just separate the letters.
var terminalKeys = map[string]string{" ": "s", "\n": "s", "\x1b[D": "b", "\x1b[C": "n", "\x1b[A": "B", "\x1b[B": "N"}

// Keyboard is a panel for a machine with no pins: keys are the buttons, and lines of text the lights.
type Keyboard struct {
	keys   io.Reader
	screen io.Writer

	mu    sync.Mutex
	shown Lights
}

// NewKeyboard reads keys from a terminal or a pipe. When they end, the lights go on working.
func NewKeyboard(keys io.Reader, screen io.Writer) *Keyboard {
	return &Keyboard{keys: keys, screen: screen}
}

// Scripted reports whether the keys come from a program, which cannot watch the lights.
func (k *Keyboard) Scripted() bool { return !isTerminal(k.keys) }

// Run implements Panel.
func (k *Keyboard) Run(ctx context.Context, events chan<- Event) {
	if !k.Scripted() {
		restore, err := takeTerminal(k.keys)
		if err != nil {
			fmt.Fprintf(k.screen, "keys: not read, since %v\n", err)
			return
		}
		defer restore()
		fmt.Fprintln(k.screen, keyHelp)
	}
	// A read cannot be cancelled, so it is left behind.
	go readKeys(ctx, bufio.NewReader(k.keys), !k.Scripted(), events)
	<-ctx.Done()
}

func readKeys(ctx context.Context, keys *bufio.Reader, terminal bool, events chan<- Event) {
	for ctx.Err() == nil {
		key, err := readKey(keys)
		if err != nil {
			return
		}
		if letter, ok := terminalKeys[key]; ok && terminal {
			key = letter
		}
		event, ok := keyEvents[key]
		if !ok {
			continue
		}
		// A script's q lets the speech finish; a person's does not.
		if terminal || event.Action != Quit {
			send(ctx, events, Event{event.Button, Down})
		}
		send(ctx, events, event)
	}
}

// readKey keeps an escape sequence whole, since its last letter would pass for a key.
func readKey(keys *bufio.Reader) (string, error) {
	const escape, firstFinal = 0x1b, '@'
	var key []byte
	for {
		next, err := keys.ReadByte()
		if err != nil {
			return "", err
		}
		key = append(key, next)
		opened := len(key) == 2 && (next == '[' || next == 'O')
		if key[0] != escape || keys.Buffered() == 0 || next >= firstFinal && !opened {
			return string(key), nil
		}
	}
}

// Show implements Panel.
func (k *Keyboard) Show(lights Lights) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if lights == k.shown {
		return
	}
	k.shown = lights
	colour := wantsColour(k.screen)
	lamps := []string{
		lamp("Ready", lights.Ready, green, colour), lamp("Busy", lights.Busy, yellow, colour), lamp("Check", lights.Check, red, colour),
	}
	fmt.Fprintln(k.screen, "lights:", strings.Join(lamps, "  "))
}

// ANSI colours.
const red, green, yellow = 31, 32, 33

func lamp(name string, pattern Pattern, hue int, colour bool) string {
	text := fmt.Sprintf("[%s: %s]", name, pattern)
	if !colour || pattern == Off {
		return text
	}
	return fmt.Sprintf("\x1b[1;%dm%s\x1b[0m", hue, text)
}
