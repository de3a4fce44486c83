package speech

// These run the real espeak-ng and aplay. ALSA's file plugin takes the sound card's place.

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// wrapProgram puts a shell script in front of a real program, which it runs as "$real".
func wrapProgram(t *testing.T, name, script string) {
	path, err := exec.LookPath(name)
	dir := t.TempDir()
	if err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\nreal="+path+"\n"+script), 0o755)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
}

func cardInFile(path string) Speaker { return Speaker{Device: "file:FILE=" + path + ",FORMAT=raw"} }

func mustRender(t *testing.T) Sound {
	sound, err := Voice{}.Render(t.Context(), fortyFive)
	if err != nil {
		t.Fatal(err)
	}
	return sound
}

func TestEverySampleReachesTheCardDespiteSignalsAndShortReads(t *testing.T) {
	const wavHeader = 44 // bytes
	want := mustRender(t).WAV()[wavHeader:]
	// dd passes on an odd few bytes at a time, and the loop signals the programs and this process.
	const signals = `(trap '' WINCH; while kill -CHLD $PPID && kill -WINCH 0; do sleep 0.01; done >/dev/null 2>&1 </dev/null) >/dev/null 2>&1 & trap "kill $!" EXIT; `
	wrapProgram(t, "espeak-ng", signals+`dd bs=1 status=none | "$real" "$@" | dd bs=33 status=none`)
	wrapProgram(t, "aplay", signals+`dd bs=33 status=none | "$real" "$@"`)
	card := filepath.Join(t.TempDir(), "card")
	queue := NewQueue(Voice{}, cardInFile(card))
	defer queue.Close()
	if err := <-queue.Say(fortyFive); err != nil {
		t.Fatal(err)
	}
	got, _ := os.ReadFile(card)
	if silence, whole := bytes.CutPrefix(got, want); !whole || len(bytes.Trim(silence, "\x00")) > 0 {
		t.Errorf("the card got %d bytes that are not the sound's %d and then silence", len(got), len(want))
	}
}

func TestAVoiceThatBreaksOffIsNotPlayedAsWhole(t *testing.T) {
	for name, script := range map[string]string{
		"killed part way":  `"$real" "$@" | head -c 9000; kill -KILL $$`,
		"without a header": `"$real" "$@" | tail -c +9`,
		"cut in a header":  `"$real" "$@" | head -c 30`,
	} {
		t.Run(name, func(t *testing.T) {
			wrapProgram(t, "espeak-ng", script)
			if sound, err := (Voice{}).Render(t.Context(), fortyFive); !errors.Is(err, ErrVoice) || !slices.Equal(sound.samples, toneNoVoice.samples()) {
				t.Errorf("%v of sound, error %v", sound.Duration(), err)
			}
		})
	}
}

func TestACardThatFailsPartWayIsAFault(t *testing.T) {
	sound := Sound{slices.Repeat(mustRender(t).samples, 8)} // more than ALSA buffers
	if err := cardInFile("/dev/full").Play(t.Context(), sound); err == nil {
		t.Error("a sound that the card refused counts as played")
	}
}

func TestSpareVoicesThatWereKilledAreReplaced(t *testing.T) {
	queue := NewQueue(Voice{}, cardInFile(os.DevNull))
	defer queue.Close()
	queue.Warm(Wording{Lang: "gu"})
	if err := <-queue.Say(fortyFive); err != nil || len(queue.standby.spares) == 0 {
		t.Fatalf("no spare voices: %v", err)
	}
	for _, spare := range queue.standby.spares {
		spare.stop()
	}
	if err := <-queue.Say(fortyFive); err != nil {
		t.Error(err)
	}
}
