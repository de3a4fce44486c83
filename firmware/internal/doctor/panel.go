package doctor

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"periph.io/x/conn/v3/gpio"

	"vachak/firmware/internal/panel"
)

const (
	pollEvery  = 10 * time.Millisecond
	stuckAfter = time.Second
	restAfter  = 150 * time.Millisecond // a release, for the contacts to be believed open
)

var (
	buttonNames = [...]string{"Scan", "Repeat", "Back", "Next", "Mode"}
	ledNames    = [...]string{"Ready", "Busy", "Check"}

	// headerPins gives the place on the Pi's 40-pin header of GPIO0, GPIO1 and so on.
	headerPins = [...]int{27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13}
)

// place says where a pin is, for someone who counts along the header.
func place(pin string) string {
	if number, err := strconv.ParseUint(strings.TrimPrefix(pin, "GPIO"), 10, 8); err == nil && int(number) < len(headerPins) {
		return fmt.Sprintf("header pin %d (%s)", headerPins[number], pin)
	}
	return pin
}

func (v *visit) checkPanel(ctx context.Context) {
	unchecked := func(detail, mend string) {
		v.skip("buttons", detail, mend)
		v.skip("leds", detail, "")
	}
	if v.config.Panel.Use == "keyboard" {
		unchecked(`panel.use is "keyboard"`, "")
		return
	}
	wiring := v.config.Panel.Wiring()
	face, err := panel.NewGPIO(wiring, time.Duration(v.config.Panel.LongPressMS)*time.Millisecond, v.Pin)
	switch {
	case errors.Is(err, panel.ErrNoGPIO) && v.config.Panel.Use == "auto" && !v.isPi():
		unchecked("this machine has no GPIO pins, so the keyboard stands in", "")
		return
	case errors.Is(err, panel.ErrNoGPIO):
		v.fail("pins", "no GPIO pins were found", "On a Pi, "+joinGroup("gpio")+`. On another machine, set panel.use = "keyboard".`)
	case err != nil:
		v.fail("pins", err.Error(), "Correct the pins under [panel] in "+v.configFile+`, as in scan = "GPIO17", and stop any other program that uses them.`)
	}
	if err != nil {
		unchecked("the pins could not be set up", "")
		return
	}
	v.person.listening.Go(func() { face.Run(ctx, v.person.presses) })
	time.Sleep(restAfter)
	for button, pin := range wiring.Buttons {
		v.checkButton(ctx, panel.Button(button), pin)
	}
	for led, pin := range wiring.LEDs {
		v.checkLED(ctx, face, led, pin)
	}
}

func (v *visit) isPi() bool {
	model, _ := os.ReadFile(v.system("/sys/firmware/devicetree/base/model")) // other machines may have none
	return strings.Contains(string(model), "Raspberry Pi")
}

func (v *visit) checkButton(ctx context.Context, button panel.Button, pin string) {
	name, pins := buttonNames[button], v.config.Panel.Wiring().Buttons
	check := "button " + strings.ToLower(name)
	if pin == "" {
		v.skip(check, "it is not fitted, by the settings", "")
		return
	}
	unstick := fmt.Sprintf("Free its cap. See that the wire on %s touches no other. A button with four legs must be wired by two opposite corners.", place(pin))
	if !v.opensWithin(ctx, pin, stuckAfter) {
		v.fail(check, "it is stuck down", unstick)
		return
	}
	felt, tried := v.askForPress(ctx, "Press the "+name+" button, and let go.")
	// Once may be a slip of the finger.
	if len(felt) > 0 && !slices.Equal(felt, []panel.Button{button}) {
		felt, tried = v.askForPress(ctx, fmt.Sprintf("Once more: press the %s button, number %d from the left.", name, button+1))
	}
	others := slices.DeleteFunc(slices.Clone(felt), func(other panel.Button) bool { return other == button })
	switch {
	case !tried:
		v.skip(check, "it is not stuck, but nobody pressed it", "")
	case len(felt) == 0:
		v.fail(check, "no press was felt",
			fmt.Sprintf("One leg must go to %s, and the other to ground, such as header pin 14. If no button works, the ground wire is loose.", place(pin)))
	case len(others) == len(felt):
		v.fail(check, "it acts as "+buttonNames[others[0]],
			fmt.Sprintf("Move its wire from %s to %s, or set panel.%s = %q.", place(pins[others[0]]), place(pin), strings.ToLower(name), pins[others[0]]))
	case len(others) > 0:
		v.fail(check, "it also presses "+buttonNames[others[0]], fmt.Sprintf("Part the wires on %s and %s, which touch.", place(pin), place(pins[others[0]])))
	case !v.opensWithin(ctx, pin, stuckAfter):
		v.fail(check, "it stays down after a press", unstick)
	default:
		v.pass(check, "pressed and released, on %s", place(pin))
		v.person.answerWith = append(v.person.answerWith, button)
	}
}

// askForPress returns the buttons that went down together, and whether anyone was there to try.
func (v *visit) askForPress(ctx context.Context, request string) (felt []panel.Button, tried bool) {
	p := v.person
	if p.gone {
		return nil, false
	}
	p.say("%s (If nothing happens, type n.)", request)
	deadline := time.After(v.Patience)
	button, key, ok := p.next(ctx, deadline)
	for ok && key == yes {
		button, key, ok = p.next(ctx, deadline)
	}
	if !ok && !p.seen {
		// A dead button and an empty room look alike.
		p.say("Nothing was felt. If you did press it, press any other button, or Enter.")
		_, _, ok = p.next(ctx, time.After(v.Patience))
		p.gone = !ok
		time.Sleep(stuckAfter) // for that button to be let go
		return nil, ok
	}
	if !ok || key == no {
		return nil, true
	}
	v.opensWithin(ctx, v.config.Panel.Wiring().Buttons[button], v.Patience)
	time.Sleep(restAfter)
	for felt = append(felt, button); len(p.presses) > 0; {
		if event := <-p.presses; event.Action == panel.Down && !slices.Contains(felt, event.Button) {
			felt = append(felt, event.Button)
		}
	}
	return felt, true
}

func (v *visit) opensWithin(ctx context.Context, pin string, limit time.Duration) bool {
	for start := time.Now(); v.Pin(pin).Read() == gpio.Low; time.Sleep(pollEvery) {
		if time.Since(start) > limit || ctx.Err() != nil {
			return false
		}
	}
	return true
}

// checkLED blinks it, so that one that is always lit does not pass.
func (v *visit) checkLED(ctx context.Context, face panel.Panel, led int, pin string) {
	check := "led " + strings.ToLower(ledNames[led])
	if pin == "" {
		v.skip(check, "it is not fitted, by the settings", "")
		return
	}
	var patterns [len(ledNames)]panel.Pattern
	patterns[led] = panel.Fast
	face.Show(panel.Lights{Ready: patterns[0], Busy: patterns[1], Check: patterns[2]})
	defer face.Show(panel.Lights{})
	switch v.person.ask(ctx, "Is the "+ledNames[led]+" light blinking, and no other?") {
	case yes:
		v.pass(check, "seen to blink, on %s", place(pin))
	case no:
		v.fail(check, "it did not blink, or another did",
			fmt.Sprintf("Its long leg must go through the resistor to %s, and its short leg to ground, such as header pin 34. "+
				"If another light blinked, swap their wires.", place(pin)))
	default:
		v.skip(check, notAsked, "")
	}
}
