package panel

import "time"

const (
	pollEvery   = 5 * time.Millisecond
	steadyPolls = 5 // in a row, before a contact is believed: longer than a switch bounces
)

// debouncer turns one button's raw levels into actions.
type debouncer struct {
	longPress time.Duration

	down      bool
	disagreed int       // polls in a row that differed from down
	pending   bool      // the press has yet to become Short or Long
	since     time.Time // when it began
}

// newDebouncer starts as if the button were held, so that one stuck since boot never acts.
func newDebouncer(longPress time.Duration) debouncer {
	return debouncer{longPress: longPress, down: true}
}

func (d *debouncer) poll(closed bool, now time.Time) (Action, bool) {
	if d.disagreed++; closed == d.down {
		d.disagreed = 0
	}
	if d.disagreed >= steadyPolls {
		wasPending := d.pending
		d.down, d.pending, d.disagreed, d.since = closed, closed, 0, now
		if closed {
			return Down, true
		}
		return Short, wasPending
	}
	if d.pending && closed && now.Sub(d.since) >= d.longPress {
		d.pending = false
		return Long, true
	}
	return 0, false
}
