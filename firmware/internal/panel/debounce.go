package panel

import "time"

const (
	pollEvery   = 5 * time.Millisecond
	steadyPolls = 5 // in a row, before a contact is believed: longer than a switch bounces

	stuckAtStart = 3 * time.Second  // for a button that is down from the first poll
	stuckAfter   = 14 * time.Second // beyond a long press

	// A loose contact changes more often than the quickest finger on a bouncing switch.
	calmChanges    = 40.0 // changes of level a second that are normal
	chatterChanges = 60.0 // changes beyond that rate, added up, that make a contact loose
)

// debouncer turns one button's raw levels into actions.
type debouncer struct {
	longPress time.Duration

	down      bool
	disagreed int       // polls in a row that differed from down
	pending   bool      // the press has yet to become Short or Long
	paired    bool      // it is held with another, so it does not become Long
	since     time.Time // when it began

	polled  bool
	closed  bool    // at the last poll
	chatter float64 // recent changes, beyond calmChanges
	stuckAt time.Time
	stuck   bool
}

// newDebouncer starts as if the button were held, so that one stuck since boot never acts.
func newDebouncer(longPress time.Duration) debouncer {
	return debouncer{longPress: longPress, down: true}
}

func (d *debouncer) poll(closed bool, now time.Time) (Action, bool) {
	if !d.polled {
		d.polled, d.stuckAt = true, now.Add(stuckAtStart)
	}
	changed := d.settle(closed, now)
	switch {
	case d.stuck:
		d.stuck = d.down || d.chatter > 0
		return Freed, !d.stuck
	case d.chatter >= chatterChanges, d.down && closed && now.After(d.stuckAt):
		d.stuck, d.pending = true, false
		return Stuck, true
	case changed && d.down:
		d.pending = true
		return Down, true
	case changed && d.pending:
		d.pending = false
		return Short, true
	case d.pending && !d.paired && closed && now.Sub(d.since) >= d.longPress:
		d.pending = false
		return Long, true
	}
	return 0, false
}

// settle reports whether the button has just gone down or come up.
func (d *debouncer) settle(closed bool, now time.Time) bool {
	d.chatter = max(0, d.chatter-calmChanges*pollEvery.Seconds())
	if closed != d.closed {
		d.closed, d.chatter = closed, min(d.chatter+1, 2*chatterChanges)
	}
	d.disagreed++
	if closed == d.down {
		d.disagreed = 0
	}
	if d.disagreed < steadyPolls {
		return false
	}
	d.down, d.disagreed, d.since, d.stuckAt = closed, 0, now, now.Add(d.longPress+stuckAfter)
	return true
}
