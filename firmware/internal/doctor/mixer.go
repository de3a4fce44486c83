package doctor

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	deviceCard  = regexp.MustCompile(`^\w+:(?:CARD=)?(\w+)`)
	controlName = regexp.MustCompile(`^'(Master|PCM|Speaker|Headphone|HDMI|Digital)',0`)
	channel     = regexp.MustCompile(`: Playback ((?:-?\d+ )?(?:\[[^\]]*\] ?)+)`)
)

// control is a volume that the sound may pass through.
type control struct {
	name  string
	muted bool
}

func (v *visit) checkMixer(ctx context.Context) {
	ctx, stop := context.WithTimeout(ctx, v.Patience)
	defer stop()
	command := []string{"amixer"}
	if card := deviceCard.FindStringSubmatch(v.speaker().Card()); card != nil {
		command = append(command, "-c", card[1])
	}
	program := exec.CommandContext(ctx, command[0], append(command[1:], "scontents")...)
	program.Env, program.WaitDelay = append(program.Environ(), "LC_ALL=C"), time.Second
	listing, err := program.Output()
	controls := parseControls(string(listing))
	muted := silencers(controls)
	switch {
	case err != nil:
		v.skip("mixer", "amixer could not read it: "+err.Error(), "")
	case len(controls) == 0:
		v.skip("mixer", "the card has no volume control", "")
	case len(muted) > 0:
		var steps []string
		for _, name := range muted {
			steps = append(steps, fmt.Sprintf("sudo %s -M sset %s 80%% unmute", strings.Join(command, " "), name))
		}
		v.fail("mixer", "muted or at nothing: "+strings.Join(muted, ", "), "Turn it up, and keep it so: "+strings.Join(steps, "; ")+"; sudo alsactl store")
	default:
		v.pass("mixer", "it is not muted")
	}
}

// parseControls reads what "amixer scontents" prints. A control is muted if all its channels are.
func parseControls(listing string) (controls []control) {
	for block := range strings.SplitSeq(listing, "Simple mixer control ") {
		name, channels := controlName.FindStringSubmatch(block), channel.FindAllStringSubmatch(block, -1)
		if name == nil || len(channels) == 0 {
			continue
		}
		heard := slices.ContainsFunc(channels, func(state []string) bool {
			return !strings.Contains(state[1], "[off]") && !strings.Contains(state[1], "[0%]")
		})
		controls = append(controls, control{name[1], !heard})
	}
	return controls
}

// silencers names the controls that stop all sound. A card may mute its speaker while headphones are
// in, so of the sockets one open is enough.
func silencers(controls []control) (names []string) {
	isSocket := func(c control) bool { return c.name == "Speaker" || c.name == "Headphone" || c.name == "HDMI" }
	socketOpen := slices.ContainsFunc(controls, func(c control) bool { return isSocket(c) && !c.muted })
	for _, c := range controls {
		if c.muted && (!isSocket(c) || !socketOpen) {
			names = append(names, c.name)
		}
	}
	return names
}
