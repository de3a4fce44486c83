package panel

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// hold is a button that is down from one millisecond until another.
type hold struct {
	button   Button
	from, to int
}

const forEver = 1 << 30

// play returns all but the Down events of 40 seconds.
func play(holds ...hold) (events []Event) {
	row := newRow(time.Second)
	for at := time.Duration(0); at < 40*time.Second; at += pollEvery {
		var closed [buttonCount]bool
		for _, h := range holds {
			closed[h.button] = closed[h.button] || h.from <= int(at.Milliseconds()) && int(at.Milliseconds()) < h.to
		}
		events = append(events, row.poll(closed, time.Time{}.Add(at))...)
	}
	return slices.DeleteFunc(events, func(e Event) bool { return e.Action == Down })
}

func TestButtonsHeldTogether(t *testing.T) {
	begun, armed, dropped, off := Event{Action: OffBegun}, Event{Action: OffArmed}, Event{Action: OffDropped}, Event{Action: SwitchOff}
	for name, c := range map[string]struct {
		holds []hold
		want  []Event
	}{
		"copy":            {[]hold{{Scan, 100, 3000}, {Repeat, 900, 2500}}, []Event{{Action: Copy}}},
		"off":             {[]hold{{Scan, 100, 5000}, {Mode, 300, 5400}}, []Event{begun, armed, off}},
		"let go early":    {[]hold{{Scan, 100, 2000}, {Mode, 300, 5400}}, []Event{begun, dropped}},
		"never let go":    {[]hold{{Scan, 100, 30000}, {Mode, 100, 31000}}, []Event{begun, armed, dropped, {Scan, Stuck}, {Mode, Stuck}, {Scan, Freed}, {Mode, Freed}}},
		"a third":         {[]hold{{Scan, 100, 5000}, {Mode, 100, 5000}, {Back, 4000, 4100}}, []Event{begun, armed, dropped, {Back, Short}}},
		"neighbours":      {[]hold{{Next, 100, 5000}, {Mode, 200, 5000}}, []Event{{Next, Long}, {Mode, Long}}},
		"rolling presses": {[]hold{{Scan, 100, 300}, {Mode, 250, 450}}, []Event{{Scan, Short}, {Mode, Short}}},
		"one is stuck":    {[]hold{{Scan, 0, forEver}, {Mode, 4000, 9000}}, []Event{{Scan, Stuck}, {Mode, Long}}},
		"past a stuck":    {[]hold{{Scan, 0, forEver}, {Repeat, 4000, 9000}, {Mode, 4000, 9000}}, []Event{{Scan, Stuck}, begun, armed, off}},
	} {
		if got := play(c.holds...); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAStuckButtonNeverHelpsToSwitchOff(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		buttons := rapid.Permutation([]Button{Scan, Repeat, Back, Next, Mode}).Draw(t, "buttons")
		from := rapid.IntRange(0, 2000).Draw(t, "pressed")
		stuck := hold{buttons[0], rapid.IntRange(0, 2000).Draw(t, "sticks"), forEver}
		events := play(stuck, hold{buttons[1], from, from + rapid.IntRange(50, 13000).Draw(t, "held")})
		if slices.Contains(events, Event{Action: SwitchOff}) || !slices.Contains(events, Event{stuck.button, Stuck}) {
			t.Fatalf("got %v", events)
		}
	})
}

func TestALooseContactIsAFaultAndQuickTappingIsNot(t *testing.T) {
	var loose, tapping []hold
	for at := 100; at < 10_000; at += 20 {
		loose = append(loose, hold{Back, at, at + 10})
	}
	for at := 100; at < 10_000; at += 140 {
		tapping = append(tapping, hold{Back, at, at + 5}, hold{Back, at + 10, at + 70})
	}
	if got := play(loose...); !slices.Equal(got, []Event{{Back, Stuck}, {Back, Freed}}) {
		t.Errorf("a loose contact gave %v", got)
	}
	if got := play(tapping...); !slices.Equal(got, slices.Repeat([]Event{{Back, Short}}, len(tapping)/2)) {
		t.Errorf("tapping gave %v", got)
	}
}
