package speech

import (
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

var fortyFive = Wording{Lang: "gu"}.Lines(words("૪૫"))

func TestRenderMakesAValidWAVFile(t *testing.T) {
	sound, err := Voice{}.Render(t.Context(), fortyFive)
	if err != nil {
		t.Fatal(err)
	}
	if sound.Duration() < 400*time.Millisecond || slices.Max(sound.samples) < 5000 {
		t.Errorf("%v of sound with a peak of %d", sound.Duration(), slices.Max(sound.samples))
	}
	wav := sound.WAV()
	if riff, data := binary.LittleEndian.Uint32(wav[4:]), binary.LittleEndian.Uint32(wav[40:]); int(riff) != len(wav)-8 || int(data) != len(wav)-44 {
		t.Errorf("a file of %d bytes declares %d and %d", len(wav), riff, data)
	}
	if back, err := decodeWAV(wav); err != nil || !slices.Equal(back, sound.samples) {
		t.Errorf("the file does not decode to the same samples: %v", err)
	}
	if err := (Speaker{Device: "null"}).Play(t.Context(), sound); err != nil {
		t.Errorf("aplay refuses it: %v", err)
	}
}

func TestAnotherRateIsResampled(t *testing.T) {
	wav := Sound{[]int16{0, 100, 200}}.WAV()
	binary.LittleEndian.PutUint32(wav[24:], sampleRate/2)
	if got, err := decodeWAV(wav); err != nil || !slices.Equal(got, []int16{0, 50, 100, 150, 200, 200}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func FuzzDecodeWAV(f *testing.F) {
	f.Add(Sound{[]int16{1, 2, 3}}.WAV())
	f.Fuzz(func(t *testing.T, wav []byte) {
		if samples, _ := decodeWAV(wav); len(samples) > 2*len(wav) {
			t.Fatalf("%d samples from %d bytes", len(samples), len(wav))
		}
	})
}

func TestFailedVoiceLeavesTheTones(t *testing.T) {
	want := append(toneReady.samples(), toneNoVoice.samples()...)
	for _, voice := range []Voice{
		{Command: []string{filepath.Join(t.TempDir(), "absent")}},
		{Command: []string{"false"}},
		{Command: []string{"cat"}},
		{Command: []string{"sleep", "600"}, Timeout: 20 * time.Millisecond},
	} {
		sound, err := voice.Render(t.Context(), Wording{Lang: "ne"}.Prompt(Ready))
		if !errors.Is(err, ErrVoice) || !slices.Equal(sound.samples, want) {
			t.Errorf("%v: %v of sound, error %v", voice.Command, sound.Duration(), err)
		}
	}
}

func TestMissingCardIsToldApart(t *testing.T) {
	if err := (Speaker{Device: "absent"}).Play(t.Context(), Sound{}); !errors.Is(err, ErrNoSoundCard) {
		t.Errorf("with no such card: %v", err)
	}
	t.Setenv("PATH", t.TempDir())
	if err := (Speaker{}).Play(t.Context(), Sound{}); !errors.Is(err, ErrNoSoundCard) {
		t.Errorf("with no aplay: %v", err)
	}
}

// fakeAplay puts a shell script first on the PATH, and returns its path.
func fakeAplay(t *testing.T, script string) string {
	path := filepath.Join(t.TempDir(), "aplay")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(path)+":"+os.Getenv("PATH"))
	return path
}

func TestBusyCardIsRetried(t *testing.T) {
	fakeAplay(t, `[ -e "$0.tried" ] && exit; : >"$0.tried"; echo "audio open error: Device or resource busy" >&2; exit 1`)
	if err := (Speaker{}).Play(t.Context(), Sound{}); err != nil {
		t.Error(err)
	}
}

func TestInterruptKillsThePlayerAndDropsWhatWaits(t *testing.T) {
	aplay := fakeAplay(t, `[ -e "$0.playing" ] && exit; : >"$0.playing"; sleep 600`)
	queue := NewQueue(Voice{}, Speaker{})
	defer queue.Close()
	playing, waiting := queue.Say(fortyFive), queue.Say(fortyFive)
	for _, err := os.Stat(aplay + ".playing"); err != nil; _, err = os.Stat(aplay + ".playing") {
		time.Sleep(time.Millisecond)
	}
	queue.Interrupt()
	next := queue.Say(fortyFive)
	if first, second, third := <-playing, <-waiting, <-next; !errors.Is(first, context.Canceled) || !errors.Is(second, context.Canceled) || third != nil {
		t.Errorf("outcomes: %v, %v, %v", first, second, third)
	}
}

func TestFolderNumbersOnAndDropsOnlyItsOldSounds(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"speech-000001.wav", "speech-000500.wav", "song.wav"} {
		if err := (Sound{}).WriteFile(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	if err := Folder(dir).Play(t.Context(), Sound{}); err != nil {
		t.Fatal(err)
	}
	got, _ := filepath.Glob(dir + "/*")
	if want := []string{dir + "/song.wav", dir + "/speech-000500.wav", dir + "/speech-000501.wav"}; !slices.Equal(got, want) {
		t.Errorf("the folder holds %v", got)
	}
}
