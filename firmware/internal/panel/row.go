package panel

// Every press and hold of one button has a meaning already, so copying and switching off take two.
// Scan with Repeat copies: a fumbled try at those changes no marks. Any two that are not neighbours
// switch off, so that one finger cannot, and so that one broken button still leaves a pair. That acts
// only when both are let go in time, which a stuck button or a book on the panel never does.

import "time"

const (
	leastOverlap = 400 * time.Millisecond // of two buttons, for a pair; less is two presses
	offHold      = 3 * time.Second        // before letting go switches off
	offTooLong   = 12 * time.Second       // a longer hold is an object lying on the panel
)

// row turns the levels of all the buttons into events.
type row struct {
	buttons [buttonCount]debouncer
	pair    *pair
}

// pair is two buttons that went down together.
type pair struct {
	left, right Button
	since       time.Time
	stage       Action // the last that it gave, or Down
}

func newRow(longPress time.Duration) *row {
	r := &row{}
	for i := range r.buttons {
		r.buttons[i] = newDebouncer(longPress)
	}
	return r
}

func (r *row) poll(closed [buttonCount]bool, now time.Time) (events []Event) {
	held := make([]Button, 0, buttonCount)
	for button := range buttonCount {
		contact := &r.buttons[button]
		contact.paired = r.pair != nil && (button == r.pair.left || button == r.pair.right)
		if action, ok := contact.poll(closed[button], now); ok {
			events = append(events, Event{button, action})
		}
		if contact.down && !contact.stuck {
			held = append(held, button)
		}
	}
	if r.pair == nil {
		r.pair = r.pairOf(held, now)
	} else if action, ok := r.followPair(len(held), now); ok {
		events = append(events, Event{Action: action})
	}
	return events
}

func (r *row) pairOf(held []Button, now time.Time) *pair {
	if len(held) != 2 || !r.buttons[held[0]].pending || !r.buttons[held[1]].pending || held[1] != Repeat && held[1]-held[0] == 1 {
		return nil
	}
	return &pair{left: held[0], right: held[1], since: now, stage: Down}
}

func (r *row) followPair(held int, now time.Time) (Action, bool) {
	p := r.pair
	left, right, elapsed := &r.buttons[p.left], &r.buttons[p.right], now.Sub(p.since)
	spoilt := held > 2 || left.stuck || right.stuck || elapsed >= offTooLong
	both := left.down && right.down && !spoilt
	switch {
	case p.stage == Down && !both:
		r.pair = nil
		return 0, false
	case p.stage == Down && elapsed >= leastOverlap:
		left.pending, right.pending, p.stage = false, false, OffBegun
		if p.right == Repeat {
			r.pair = nil
			return Copy, true
		}
		return OffBegun, true
	case spoilt, p.stage == OffBegun && !both:
		r.pair = nil
		return OffDropped, true
	case p.stage == OffBegun && elapsed >= offHold:
		p.stage = OffArmed
		return OffArmed, true
	case p.stage == OffArmed && !left.down && !right.down:
		r.pair = nil
		return SwitchOff, true
	}
	return 0, false
}
