package speech

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"vachak/pipeline/durable"
)

const (
	playGrace   = 5 * time.Second // beyond a sound's own length, before aplay counts as hung
	busyRetries = 4
	busyWait    = 150 * time.Millisecond

	soundFileName = "speech-%06d.wav"
	soundsKept    = 500
)

// ErrNoSoundCard means that there is nothing to play sound on: no card, a busy one, or no aplay.
var ErrNoSoundCard = errors.New("no sound card")

// Output is somewhere for sound to go. Play returns when the sound has ended, or at once when ctx does.
type Output interface {
	Play(ctx context.Context, sound Sound) error
}

// Speaker plays through aplay.
type Speaker struct {
	Device string // an ALSA name from "aplay -L"; empty for the card that most likely has a speaker
}

// Card returns the ALSA name that Play would now use, or "" for ALSA's default.
func (s Speaker) Card() string { return cmp.Or(s.Device, likelyDevice()) }

// Play implements Output. The error wraps ErrNoSoundCard if the card could not be opened.
func (s Speaker) Play(ctx context.Context, sound Sound) error {
	// Without --nonblock, aplay waits in silence for a busy card.
	command := []string{"aplay", "--quiet", "--nonblock"}
	if device := s.Card(); device != "" {
		command = append(command, "--device="+device)
	}
	for try := 0; ; try++ {
		_, err := runProgram(ctx, sound.Duration()+playGrace, sound.WAV(), command)
		switch {
		case err == nil:
			return nil
		case strings.Contains(err.Error(), "busy") && try < busyRetries:
			select {
			case <-time.After(busyWait):
			case <-ctx.Done():
				return ctx.Err()
			}
		case errors.Is(err, exec.ErrNotFound), strings.Contains(err.Error(), "audio open error"):
			return fmt.Errorf("%w (%w)", ErrNoSoundCard, err)
		default:
			return err
		}
	}
}

// Folder is an Output that writes each sound to the next of speech-000001.wav, speech-000002.wav
// and so on in the folder that it names. It keeps the last 500, or fewer on a full disk.
type Folder string

// Play implements Output.
func (f Folder) Play(ctx context.Context, sound Sound) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err := f.add(sound); err != nil {
		return fmt.Errorf("saving the sound: %w", err)
	}
	return nil
}

func (f Folder) add(sound Sound) error {
	if err := os.MkdirAll(string(f), 0o750); err != nil {
		return err
	}
	entries, err := os.ReadDir(string(f))
	if err != nil {
		return err
	}
	numbers := []int{0}
	for _, entry := range entries {
		var number int
		if _, err := fmt.Sscanf(entry.Name(), "speech-%d.wav", &number); err == nil && number > 0 {
			numbers = append(numbers, number)
		}
	}
	next := slices.Max(numbers) + 1
	write := func(kept int) error {
		for _, number := range numbers[1:] {
			if number <= next-kept {
				_ = os.Remove(f.path(number)) // one that stays does no harm
			}
		}
		return durable.WriteFile(f.path(next), sound.WAV(), 0o644)
	}
	err = write(soundsKept)
	// On a full disk, old sounds make way for new ones.
	for kept := len(numbers) / 2; kept > 0 && errors.Is(err, syscall.ENOSPC); kept /= 2 {
		err = write(kept)
	}
	return err
}

func (f Folder) path(number int) string {
	return filepath.Join(string(f), fmt.Sprintf(soundFileName, number))
}
