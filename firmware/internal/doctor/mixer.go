package doctor

import (
	"context"
	_ "embed"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// playbackControls matches the controls that sound may pass through. The package installs the same file
// for systemd/libexec/unmute, so it holds one pattern that grep -E reads too.
//
//go:embed mixer-controls
var playbackControls string

var (
	deviceCard  = regexp.MustCompile(`^\w+:(?:CARD=)?(\w+)`)
	controlName = regexp.MustCompile(strings.TrimSpace(playbackControls))
	channel     = regexp.MustCompile(`: Playback ((?:-?\d+ )?(?:\[[^\]]*\] ?)+)`)
)

// control is a volume that the sound may pass through.
type control struct {
	name   string // as amixer takes it in a shell
	shared bool   // all of the card's sound passes through it, not only one socket's
	muted  bool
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
		id, shared := name[0], false
		if strings.HasSuffix(id, ",0") && !strings.Contains(id, " ") {
			id, shared = name[1], slices.Contains([]string{"Master", "PCM", "Digital"}, name[1])
		}
		controls = append(controls, control{id, shared, !heard})
	}
	return controls
}

// silencers names the controls that stop all sound. A card may mute its speaker while headphones are
// in, so of the sockets one open is enough.
func silencers(controls []control) (names []string) {
	socketOpen := slices.ContainsFunc(controls, func(c control) bool { return !c.shared && !c.muted })
	for _, c := range controls {
		if c.muted && (c.shared || !socketOpen) {
			names = append(names, c.name)
		}
	}
	return names
}
