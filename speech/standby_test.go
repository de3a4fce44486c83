package speech

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

type recorder struct{ sounds []Sound }

func (r *recorder) Play(_ context.Context, sound Sound) error {
	r.sounds = append(r.sounds, sound)
	return nil
}

func TestAWarmQueueSoundsTheSameAndLeavesNoVoiceRunning(t *testing.T) {
	installed, err := exec.LookPath("espeak-ng")
	wrapper := filepath.Join(t.TempDir(), "espeak-ng")
	if err == nil {
		err = os.WriteFile(wrapper, []byte("#!/bin/sh\necho $$ >>\"$0.started\"\nexec "+installed+" \"$@\"\n"), 0o755)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(wrapper)+":"+os.Getenv("PATH"))
	wording, output := Wording{Lang: "gu"}, &recorder{}
	queue := NewQueue(Voice{}, output)
	queue.Warm(wording)
	for i, step := range []struct {
		voice  Voice
		script Script
	}{
		{Voice{}, wording.Prompt(Scanning)}, {Voice{}, fortyFive}, {Voice{Volume: 2}, wording.Prompt(Scanning)},
		{Voice{Speed: 300}, wording.Prompt(Scanning)}, {Voice{Speed: 300}, Wording{Lang: "ne"}.Prompt(Saved)},
	} {
		queue.SetVoice(step.voice)
		want, _ := step.voice.Render(t.Context(), step.script)
		if err := <-queue.Say(step.script); err != nil || !slices.Equal(output.sounds[i].samples, want.samples) {
			t.Errorf("step %d sounds different: %v", i, err)
		}
	}
	if len(queue.standby.spares) != spareVoices {
		t.Errorf("%d voices wait", len(queue.standby.spares))
	}
	queue.Close()
	started, _ := os.ReadFile(wrapper + ".started")
	for field := range strings.FieldsSeq(string(started)) {
		if pid, _ := strconv.Atoi(field); syscall.Kill(pid, 0) == nil {
			t.Errorf("process %d is still there", pid)
		}
	}
}
