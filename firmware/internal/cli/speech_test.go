package cli

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"vachak/pipeline"
	"vachak/speech"
)

func TestALineIsPlayedBeforeItsInputEnds(t *testing.T) {
	aplay := filepath.Join(t.TempDir(), "aplay")
	if err := os.WriteFile(aplay, []byte("#!/bin/sh\ncat >\"$0.played\"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(aplay)+":"+os.Getenv("PATH"))
	announcer := NewAnnouncer(speech.Wording{Lang: "gu"}, true)
	defer announcer.Close()
	announcer.Line(pipeline.Line{Words: []pipeline.Word{{Text: "કમળ", Confidence: 1}}})
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(aplay + ".played"); err == nil {
			break
		} else if time.Now().After(deadline) {
			t.Fatal("nothing was played")
		}
	}
	if err := announcer.Finish(t.Context(), "", io.Discard); err != nil {
		t.Error(err)
	}
}
