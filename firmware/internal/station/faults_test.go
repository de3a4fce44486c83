package station

import (
	"sync/atomic"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

// wire gives a station real buttons, on pins that the test can ground.
func wire(t *testing.T, p *Parts) (pins map[panel.Button]*gpiotest.Pin) {
	pins = map[panel.Button]*gpiotest.Pin{}
	buttons, err := panel.NewGPIO(panel.Wiring{Buttons: [...]string{"0", "1", "2", "3", "4"}}, time.Second, func(name string) gpio.PinIO {
		pins[panel.Button(name[0]-'0')] = &gpiotest.Pin{}
		return pins[panel.Button(name[0]-'0')]
	})
	examtest.Must(t, err)
	p.Panel, p.Config.Language = buttons, "en"
	return pins
}

func tap(pin *gpiotest.Pin) {
	for _, level := range []gpio.Level{gpio.Low, gpio.High, gpio.Low, gpio.High, gpio.Low} { // it bounces
		_ = pin.Out(level)
		time.Sleep(7 * time.Millisecond)
	}
	time.Sleep(100 * time.Millisecond)
	_ = pin.Out(gpio.High)
}

func TestAStuckScanButtonLeavesTheStationUsable(t *testing.T) {
	var pins map[panel.Button]*gpiotest.Pin
	withRig(t, func(r *rig, p *Parts) {
		pins = wire(r.t, p)
		_ = pins[panel.Scan].Out(gpio.Low)
	}, func(r *rig) {
		for range 2 { // at start, and later, when it first passes for a hold
			r.says(inEnglish(speech.ButtonStuck, 1))
			if !r.handsFree {
				r.t.Error("there is no way to scan")
			}
			r.layBook("45")
			r.says("Saved")
			tap(pins[panel.Back])
			r.hears(inEnglish(speech.TopOfPage), "45")
			_ = pins[panel.Scan].Out(gpio.High)
			if r.hears(inEnglish(speech.ButtonFree, 1), inEnglish(speech.HandsFreeOff)); r.handsFree {
				r.t.Error("hands-free stays on")
			}
			_ = pins[panel.Scan].Out(gpio.Low)
		}
	})
}

func TestWithNoButtonsTheStationSaysSoAndStillScans(t *testing.T) {
	var permitted atomic.Bool
	withRig(t, func(r *rig, p *Parts) {
		wire(r.t, p)
		pins := p.Panel.(*panel.GPIO)
		p.Panel = panel.NewLate(func() (*panel.GPIO, error) {
			if !permitted.Load() {
				return nil, panel.ErrNoGPIO
			}
			return pins, nil
		})
	}, func(r *rig) {
		if r.says(inEnglish(speech.NoButtons)); !r.handsFree {
			r.t.Error("there is no way to scan")
		}
		permitted.Store(true)
		if r.says(inEnglish(speech.ButtonsBack)); r.handsFree {
			r.t.Error("hands-free stays on")
		}
	})
}

func TestAStuckBackButtonWithdrawsNoBook(t *testing.T) {
	var pins map[panel.Button]*gpiotest.Pin
	withRig(t, func(r *rig, p *Parts) {
		p.Config = examSettings(t, "marks", "Maths")
		pins = wire(r.t, p)
	}, func(r *rig) {
		r.layBook("id=7 a1=2 a2=3 total=5")
		r.says("Accepted")
		_ = pins[panel.Back].Out(gpio.Low)
		time.Sleep(5 * time.Second)
		r.layBook("id=8 a1=2 a2=4 total=6")
		r.says(inEnglish(speech.ButtonStuck, 3) + " " + inEnglish(speech.Restored) + " <saved> Accepted. Number 7")
		r.counts(exam.Counts{Accepted: 2})
	})
}

func TestAClockThatGoesBackLosesAndReordersNothing(t *testing.T) {
	var behind time.Duration
	withRig(t, func(r *rig, p *Parts) {
		p.Config.Storage.KeepDays = 1
		p.Now = func() (now time.Time) {
			r.set(func() { now = time.Now().Add(-behind) })
			return now
		}
	}, func(r *rig) {
		r.scan("१")
		r.says("")
		r.set(func() { behind = 1000 * time.Hour })
		r.hears(speech.ClockBack)
		r.scan("२")
		r.hears("२", speech.EndOfPage, speech.Saved)
		time.Sleep(2 * expireEvery)
		r.press(panel.Back, panel.Long)
		r.hears(1, "१", speech.EndOfPage)
	})
	withRig(t, func(r *rig, _ *Parts) {
		_, err := r.store.Save(store.Scan{Clock: time.Now().Add(time.Hour)}, nil, "")
		examtest.Must(r.t, err)
	}, func(r *rig) { r.hears(speech.Ready, speech.ClockBack) })
}
