package doctor

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"
)

type fakePin struct {
	gpiotest.Pin
	closed      atomic.Bool
	reads, lits atomic.Int64
}

func (p *fakePin) Read() gpio.Level {
	defer p.reads.Add(1)
	return gpio.Level(!p.closed.Load())
}

func (p *fakePin) Out(level gpio.Level) error {
	if level == gpio.High {
		p.lits.Add(1)
	}
	return nil
}

// teacher does as the doctor asks, on a panel that may be wired wrongly.
type teacher struct {
	ctx      context.Context
	pins     map[string]*fakePin
	wires    map[string][]string // the pins that each button closes; or that each LED hangs on
	requests chan string
	keys     io.Writer
}

func (r *rig) withTeacher(miswired map[string][]string) *teacher {
	keys, typing := io.Pipe()
	r.t.Cleanup(func() { _ = typing.Close() })
	p := &teacher{ctx: r.t.Context(), pins: map[string]*fakePin{}, wires: map[string][]string{}, requests: make(chan string, 99), keys: typing}
	r.Ask, r.Keys, r.Questions = true, keys, p
	r.Pin = func(name string) gpio.PinIO { return p.pins[name] }
	wiring := r.set("panel.use = 'gpio'", "").config.Panel.Wiring()
	names := slices.Concat(buttonNames[:], ledNames[:])
	for i, pin := range slices.Concat(wiring.Buttons[:], wiring.LEDs[:]) {
		p.pins[pin], p.wires[names[i]] = &fakePin{}, []string{pin}
		if wires, wrong := miswired[names[i]]; wrong {
			p.wires[names[i]] = wires
		}
	}
	return p
}

func (p *teacher) Write(request []byte) (int, error) {
	p.requests <- string(request)
	return len(request), nil
}

func (p *teacher) follow() {
	for {
		select {
		case request := <-p.requests:
			p.do(request)
		case <-p.ctx.Done():
			return
		}
	}
}

func (p *teacher) do(request string) {
	question, how, _ := strings.Cut(request, "(")
	yes, no, _ := strings.Cut(how, "No:")
	if led := named(question, ledNames[:]); led != "" {
		if p.sawBlink(led) {
			question = yes
		} else {
			question = no
		}
	}
	wires := p.wires[named(question, buttonNames[:])]
	if len(wires) == 0 {
		_, _ = io.WriteString(p.keys, "n")
		return
	}
	for _, closed := range []bool{false, true, false} {
		for _, pin := range wires {
			p.pins[pin].closed.Store(closed)
		}
		p.waitPolls(10)
	}
}

func named(text string, names []string) string {
	if at := slices.IndexFunc(names, func(name string) bool { return strings.Contains(text, name) }); at >= 0 {
		return names[at]
	}
	return ""
}

// sawBlink watches until some LED pin goes high.
func (p *teacher) sawBlink(led string) bool {
	leds := []string{"GPIO5", "GPIO6", "GPIO13"}
	p.waitPolls(10)
	for _, pin := range leds {
		p.pins[pin].lits.Store(0)
	}
	for ; p.ctx.Err() == nil; time.Sleep(time.Millisecond) {
		if at := slices.IndexFunc(leds, func(pin string) bool { return p.pins[pin].lits.Load() > 0 }); at >= 0 {
			return slices.Contains(p.wires[led], leds[at])
		}
	}
	return false
}

// waitPolls counts on two pins, since the doctor itself reads one.
func (p *teacher) waitPolls(count int64) {
	first, last := &p.pins["GPIO17"].reads, &p.pins["GPIO24"].reads
	for a, b := first.Load()+count, last.Load()+count; (first.Load() < a || last.Load() < b) && p.ctx.Err() == nil; {
		time.Sleep(time.Millisecond)
	}
}

func TestAGoodPanelIsPassedByItsOwnButtons(t *testing.T) {
	r := newRig(t)
	go r.withTeacher(nil).follow()
	r.checkPanel(t.Context())
	for check, pin := range map[string]string{
		"button scan": "11", "button repeat": "13", "button back": "15", "button next": "16", "button mode": "18",
		"led ready": "29", "led busy": "31", "led check": "33",
	} {
		r.want(check, OK, "header pin "+pin)
	}
}

func TestBadWiringIsTraced(t *testing.T) {
	r := newRig(t)
	p := r.withTeacher(map[string][]string{"Scan": {"GPIO27"}, "Repeat": nil, "Next": {"GPIO23", "GPIO24"}, "Ready": {"GPIO6"}, "Busy": nil})
	p.pins["GPIO22"].closed.Store(true)
	go p.follow()
	r.checkPanel(t.Context())
	r.want("button scan", Failed, "acts as Repeat", "from header pin 13 (GPIO27) to header pin 11", `panel.scan = "GPIO27"`)
	r.want("button repeat", Failed, "no press", "header pin 13")
	r.want("button back", Failed, "stuck", "header pin 15")
	r.want("button next", Failed, "also presses Mode")
	r.want("button mode", OK)
	r.want("led ready", Failed, "header pin 29")
	r.want("led busy", Failed, "header pin 31")
	r.want("led check", OK)
}

func TestWithNobodyThereOnlyAStuckButtonIsJudged(t *testing.T) {
	r := newRig(t)
	r.Patience = 50 * time.Millisecond
	p := r.withTeacher(nil)
	p.pins["GPIO24"].closed.Store(true)
	r.checkPanel(t.Context())
	for _, check := range []string{"button scan", "button next", "led ready", "led check"} {
		r.want(check, Skipped, "nobody")
	}
	r.want("button mode", Failed, "stuck")
	if len(p.requests) != 2 {
		t.Errorf("an empty room was asked %d times", len(p.requests))
	}
}

func TestMissingPinsAreAFaultOnlyWhereTheyAreExpected(t *testing.T) {
	r := newRig(t).set("", "")
	r.checkPanel(t.Context())
	r.want("buttons", Skipped, "keyboard")
	r.want("pins", "")
	r.write("sys/firmware/devicetree/base/model", "Raspberry Pi 4 Model B\x00")
	r.checkPanel(t.Context())
	r.want("pins", Failed, "group gpio")
}
