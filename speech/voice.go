package speech

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	defaultSpeed   = 150 // words a minute
	defaultTimeout = 20 * time.Second
)

// ErrVoice is wrapped by every failure of the program that speaks.
var ErrVoice = errors.New("the voice failed")

// Voice renders scripts. The zero Voice is espeak-ng at an unhurried speed.
type Voice struct {
	Speed  int // words a minute
	Volume int // from LowestVolume to HighestVolume, for tones too; 0 means NormalVolume

	// Command replaces espeak-ng. It reads UTF-8 text on stdin and writes a 16-bit WAV file to stdout.
	// {lang} and {speed} are filled in among its arguments.
	Command []string

	// Piper, if set, speaks in place of either whenever it can.
	Piper *Piper

	// Timeout limits the making of one phrase, so that a word that hangs the voice silences only itself.
	Timeout time.Duration

	standby *standby // nil outside a queue that has been warmed
}

// The text goes on stdin: as an argument, "-5" would be taken for an option.
var espeak = []string{"espeak-ng", "-b", "1", "-v", "{lang}", "-s", "{speed}", "--stdin", "--stdout"}

// Render makes the sound of a script. If the voice fails, the error wraps ErrVoice, and the sound is
// still worth playing: it holds what came before the failure, and then a tone that means "no voice".
func (v Voice) Render(ctx context.Context, script Script) (Sound, error) {
	sound, err := v.render(ctx, script)
	amplify(sound.samples, v.Volume)
	return sound, err
}

func (v Voice) render(ctx context.Context, script Script) (Sound, error) {
	var sound Sound
	for _, p := range script {
		sound.samples = append(sound.samples, p.tone.samples()...)
		if p.text == "" {
			continue
		}
		samples, err := v.speak(ctx, p)
		if ctx.Err() != nil {
			return Sound{}, ctx.Err()
		}
		if err != nil {
			return Sound{append(sound.samples, toneNoVoice.samples()...)}, fmt.Errorf("%w: %w", ErrVoice, err)
		}
		if p.runsOn {
			samples = withoutLongPause(samples)
		}
		soundDoubts(samples, p.marked)
		sound.samples = append(sound.samples, samples...)
	}
	return sound, nil
}

func (v Voice) speak(ctx context.Context, p part) ([]int16, error) {
	if phrasebooks()[p.lang] == nil {
		return nil, fmt.Errorf("unknown language %q: use gu, ne, hi or en", p.lang)
	}
	if v.Piper != nil {
		if samples := v.Piper.speak(ctx, p); samples != nil {
			return atTempo(samples, float64(cmp.Or(v.Speed, defaultSpeed))/defaultSpeed), nil
		}
	}
	command := slices.Clone(v.Command)
	if len(command) == 0 {
		command = slices.Clone(espeak)
	}
	arguments := strings.NewReplacer("{lang}", p.lang, "{speed}", strconv.Itoa(cmp.Or(v.Speed, defaultSpeed)))
	for i := range command {
		command[i] = arguments.Replace(command[i])
	}
	wav, err := v.run(ctx, p, command)
	if err != nil {
		return nil, err
	}
	samples, err := decodeWAV(wav)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", command[0], err)
	}
	return samples, nil
}

// run starts another voice only when it is needed, since one may be too large to keep waiting.
func (v Voice) run(ctx context.Context, p part, command []string) ([]byte, error) {
	timeout := cmp.Or(v.Timeout, defaultTimeout)
	if v.standby == nil || len(v.Command) > 0 {
		return runProgram(ctx, timeout, p.input(), command)
	}
	return v.standby.run(ctx, timeout, p, command)
}
