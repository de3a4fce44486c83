// Package panel is the station's five buttons and three lights: on GPIO pins, or on a keyboard and terminal.
package panel

import (
	"context"
	"time"
)

// Button is one of the five, in their order on the panel.
type Button int

// The buttons.
const (
	Scan Button = iota
	Repeat
	Back
	Next
	Mode
	buttonCount
)

// Action is what a button did.
type Action int

// Every press gives Down at once, and then either Short on release or Long while still held.
const (
	Down Action = iota
	Short
	Long
	Quit // a keyboard's request to stop the station; it has no button

	Stuck // the button has stayed down or keeps chattering, and is ignored until Freed
	Freed

	// Two buttons held together give these in place of Short or Long.
	Copy
	OffBegun   // they are to be held on
	OffArmed   // they are to be let go
	OffDropped // they were let go too soon, or never
	SwitchOff

	Missing // the pins cannot be used yet, so no button works
	Found   // now they can
)

// Event is one action of one button.
type Event struct {
	Button Button
	Action Action
}

// Panel is the station's face.
type Panel interface {
	// Run sends events and keeps the lights blinking until ctx ends, then leaves the hardware as it found it.
	Run(ctx context.Context, events chan<- Event)

	// Show sets the lights. It is safe to call while Run runs.
	Show(Lights)
}

// Lights is what the three LEDs show.
type Lights struct {
	Ready, Busy, Check Pattern
}

// Pattern is how one LED blinks.
type Pattern int

// The patterns.
const (
	Off Pattern = iota
	On
	Slow
	Fast
	Double
	Triple
)

const beat = 100 * time.Millisecond

// patterns give each pattern's name, and a character for each beat of its cycle.
var patterns = [...]struct{ name, beats string }{
	Off:    {"off", "."},
	On:     {"on", "#"},
	Slow:   {"slow blink", "########........"},
	Fast:   {"fast blink", "##.."},
	Double: {"two flashes", "#..#............"},
	Triple: {"three flashes", "#..#..#........."},
}

func (p Pattern) String() string { return patterns[p].name }

func (p Pattern) litAt(elapsed time.Duration) bool {
	beats := patterns[p].beats
	return beats[elapsed/beat%time.Duration(len(beats))] == '#'
}

func send(ctx context.Context, events chan<- Event, event Event) {
	select {
	case events <- event:
	case <-ctx.Done():
	}
}
