package speech

// A shell script that keeps Piper's protocol stands in for it here. BenchmarkPiper runs the real one.

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"
)

const standInPiper = `#!/bin/sh
cd "$(dirname "$0")/.." && echo "start $(basename "$2")" >>log
while read -r line; do
	echo "$line" >>log
	case $line in
	*crash*) echo "RuntimeError: no phonemes" >&2; exit 1 ;;
	*hang*) sleep 600 ;;
	esac
	cp sound.wav "$4/1.wav" && echo "INFO:__main__:Wrote $4/1.wav" >&2
done
`

var standInSound = note(200, 0.5, sampleRate/2)

type piperRig struct {
	*Piper
	t        *testing.T
	reported chan error
	memory   atomic.Int64
}

// newPiperRig has voices for English and Nepali.
func newPiperRig(t *testing.T) *piperRig {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"bin/piper": standInPiper, "sound.wav": string(Sound{standInSound}.WAV()),
		"voices/en_US-a.onnx": "", "voices/en_US-a.onnx.json": "", "voices/ne_NP-b.onnx": "", "voices/ne_NP-b.onnx.json": "",
	} {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o755)); err != nil {
			t.Fatal(err)
		}
	}
	r := &piperRig{t: t, reported: make(chan error, 99)}
	r.Piper = NewPiper(folder, func(err error) { r.reported <- err })
	r.memory.Store(memoryToStart)
	r.free, r.patience = r.memory.Load, time.Minute
	t.Cleanup(r.Close)
	return r
}

func (r *piperRig) waitFor(what string, happened func() bool) {
	r.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.t.Fatalf("waited in vain for %s; the log is %q", what, r.log())
		}
	}
}

func (r *piperRig) log() string {
	log, _ := os.ReadFile(filepath.Join(r.folder, "log"))
	return string(log)
}

func (p *Piper) has(script Script) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.kept(script[len(script)-1]) != nil
}

func (r *piperRig) warm(lang, text string) {
	r.t.Helper()
	script := Wording{Lang: lang}.Lines(words(text))
	r.waitFor("the voice to load", func() bool { r.prepare(r.t.Context(), script); return r.has(script) })
}

// says reports whether it was Piper that spoke. Some voice must.
func (r *piperRig) says(lang, text string) bool {
	r.t.Helper()
	sound, err := Voice{Piper: r.Piper}.Render(r.t.Context(), Wording{Lang: lang}.Lines(words(text)))
	if err != nil || len(spokenStretches(sound.samples)) == 0 {
		r.t.Fatalf("%q was not said: %v", text, err)
	}
	return slices.Equal(sound.samples, standInSound)
}

func TestPiperStaysUpForEachLanguageThatHasAVoice(t *testing.T) {
	r := newPiperRig(t)
	if r.says("en", "Loading.") {
		t.Error("the listener waited for the voice to load")
	}
	r.warm("en", "Hello.")
	r.warm("ne", "नमस्ते।")
	if !r.says("en", "One.") || !r.says("ne", "घर।") || !r.says("en", "One.") || r.says("gu", "ઘર.") || len(r.reported) > 0 {
		t.Errorf("the wrong voice spoke, or %d faults were reported", len(r.reported))
	}
	for _, once := range []string{"start en_US-a.onnx", "start ne_NP-b.onnx", "One."} {
		if strings.Count(r.log(), once) != 1 {
			t.Errorf("%q is not once in %q", once, r.log())
		}
	}
}

func TestEspeakTakesOverFromPiper(t *testing.T) {
	for reason, upset := range map[string]func(*piperRig){
		"no phonemes": func(r *piperRig) { r.says("en", "It will crash.") },
		"memory":      func(r *piperRig) { r.memory.Store(memoryToStay - 1) },
	} {
		r := newPiperRig(t)
		r.warm("en", "Hello.")
		upset(r)
		if err := <-r.reported; !strings.Contains(err.Error(), reason) || r.says("en", "Next.") {
			t.Errorf("%s: reported %v, or Piper spoke on", reason, err)
		}
		r.memory.Store(memoryToStart)
		r.mu.Lock()
		r.rest = 0
		r.mu.Unlock()
		r.warm("en", "Back again.")
	}
}

func TestAPiperThatHangsOrCannotStartSilencesNothing(t *testing.T) {
	hung := newPiperRig(t)
	hung.warm("en", "Hello.")
	if hung.patience = time.Millisecond; hung.says("en", "It will hang.") {
		t.Error("a hung voice spoke")
	}
	for _, missing := range []string{"bin/piper", "voices/en_US-a.onnx.json"} {
		r := newPiperRig(t)
		if err := os.Remove(filepath.Join(r.folder, missing)); err != nil {
			t.Fatal(err)
		}
		r.says("en", "Hello.")
		if err := <-r.reported; !strings.Contains(err.Error(), missing) {
			t.Errorf("without %s: %v", missing, err)
		}
	}
}

type playFunc func(Sound)

func (f playFunc) Play(_ context.Context, sound Sound) error { f(sound); return nil }

func TestTheNextLineAndThePromptsAreRenderedWhileOnePlays(t *testing.T) {
	r, english := newPiperRig(t), Wording{Lang: "en"}
	r.warm("en", "Hello.")
	release := make(chan struct{})
	queue := NewQueue(Voice{Piper: r.Piper}, playFunc(func(Sound) { <-release }))
	defer queue.Close()
	defer close(release)
	queued, foreseen := english.Lines(words("Second.")), english.Lines(words("Third."))
	queue.Warm(english)
	queue.Say(english.Lines(words("First.")))
	queue.Say(queued)
	queue.Prepare(foreseen)
	r.waitFor("the sounds", func() bool { return r.has(queued) && r.has(foreseen) && r.has(english.Prompt(Saved)) })
}

func TestSpeedAndDoubtLeavePipersKeptSoundAlone(t *testing.T) {
	r := newPiperRig(t)
	r.warm("en", "Hello.")
	for _, speed := range []int{defaultSpeed, 2 * defaultSpeed} {
		sound, err := Voice{Piper: r.Piper, Speed: speed, Volume: 9}.Render(t.Context(), Wording{Lang: "en"}.Lines(words("?Hello.")))
		if want := len(standInSound) * defaultSpeed / speed; err != nil || len(sound.samples) != want || !r.says("en", "Hello.") {
			t.Errorf("speed %d gave %d samples, want %d, or changed what is kept: %v", speed, len(sound.samples), want, err)
		}
	}
}

func TestTempoKeepsThePitch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hertz, tempo := rapid.Float64Range(90, 300).Draw(t, "hertz"), rapid.Float64Range(0.5, 3).Draw(t, "tempo")
		atTempo(make([]int16, rapid.IntRange(0, 600).Draw(t, "short")), tempo)
		changed := atTempo(note(hertz, 0.5, sampleRate/2), tempo)
		changed = changed[:len(changed)*4/5] // the last pieces reach into silence
		waves := 0.0
		for i := 1; i < len(changed); i++ {
			if changed[i-1] < 0 && changed[i] >= 0 {
				waves++
			}
		}
		if want := hertz * 0.4 / tempo; math.Abs(waves-want) > 1.5+want/50 {
			t.Fatalf("%v waves, want %.1f", waves, want)
		}
	})
}

func TestTheCacheDropsWhatWasUsedLongestAgo(t *testing.T) {
	var cache soundCache
	half := make([]int16, sampleCount(keptSound)/2)
	cache.put("a", half)
	cache.put("b", half)
	cache.get("a")
	cache.put("c", half)
	if cache.get("a") == nil || cache.get("b") != nil || cache.get("c") == nil {
		t.Error("the wrong sound was dropped")
	}
}

// BenchmarkPiper plays a page in real time as the station does, with the Piper in $PIPER, which needs an
// English voice. A gap runs from the last sound of one line to the first of the next.
func BenchmarkPiper(b *testing.B) {
	if os.Getenv("PIPER") == "" {
		b.Skip("PIPER names no folder")
	}
	piper := NewPiper(os.Getenv("PIPER"), func(err error) { b.Error(err) })
	piper.patience = time.Minute // so that a slow line shows as a gap, and is not left to espeak-ng
	defer piper.Close()
	var gaps []time.Duration
	var lastSound time.Time
	queue := NewQueue(Voice{Piper: piper, Speed: 170}, playFunc(func(sound Sound) {
		spoken, now := spokenStretches(sound.samples), time.Now()
		at := func(sample int) time.Time { return now.Add(Sound{sound.samples[:sample]}.Duration()) }
		if !lastSound.IsZero() {
			gaps = append(gaps, at(spoken[0].start).Sub(lastSound))
		}
		lastSound = at(spoken[len(spoken)-1].end)
		time.Sleep(sound.Duration())
	}))
	defer queue.Close()
	english, began := Wording{Lang: "en"}, time.Now()
	for queue.Warm(english); !piper.has(english.Prompt(commonPrompts[len(commonPrompts)-1])); time.Sleep(100 * time.Millisecond) {
		if b.Failed() || time.Since(began) > 2*piperLoadTimeout {
			b.Fatal("Piper did not start")
		}
	}
	warming := time.Since(began)
	var page []Script
	for line := range strings.Lines(`Dear Asha, the school opens again on Monday.
		Please bring your ?books and ₹250 for the bus.
		The doctor comes at 10:30, and will see
		every child in the first three classes.
		Take ½ a tablet after food for 2-3 days.
		Thank you.
		We hope that the rain has spared your fields, and that all are well at home.
		Write to us when you can.`) {
		page = append(page, english.Lines(words(line)))
	}
	var firstLine time.Duration
	for b.Loop() {
		piper.mu.Lock()
		piper.lines = soundCache{}
		piper.mu.Unlock()
		lastSound, began = time.Time{}, time.Now()
		for i, line := range page {
			said := queue.Say(line)
			for _, next := range page[i+1 : min(i+3, len(page))] {
				queue.Prepare(next)
			}
			if err := <-said; err != nil || !piper.has(line) {
				b.Fatalf("Piper did not say %q: %v", line, err)
			}
			if i == 0 {
				firstLine = time.Since(began) - Sound{atTempo(piper.speak(b.Context(), line[0]), 170.0/defaultSpeed)}.Duration()
			}
		}
	}
	b.Log("gaps:", gaps)
	b.ReportMetric(warming.Seconds(), "s-to-warm")
	b.ReportMetric(firstLine.Seconds(), "s-to-first-line")
	b.ReportMetric(slices.Max(gaps).Seconds(), "s-longest-gap")
}
