package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestNotesAreListedExportedAndDeleted(t *testing.T) {
	b := benchWithScans(t, "૧૨\n૩", "૪૫", "૭")
	notes := func(want int, args ...string) string {
		t.Helper()
		b.out = transcript{}
		if status := b.run(t.Context(), "", append([]string{"notes"}, args...)...); status != want {
			t.Fatalf("%v: status %d\n%s", args, status, &b.log)
		}
		return b.out.String()
	}
	if got := notes(0, "list"); strings.Count(got, "\n") != 3 || !strings.Contains(got, "\tgu\t૧૨\n2\t") {
		t.Errorf("listed %q", got)
	}

	notes(exitFailed, "export", "9", "2")
	files, _ := filepath.Glob(b.path("data/export/*"))
	text, _ := os.ReadFile(b.path("data/export/scan-000002.txt"))
	sound, _ := os.ReadFile(b.path("data/export/scan-000002.wav"))
	if len(files) != 2 || string(text) != "૪૫\n" || !bytes.HasSuffix(sound, espeakSamples(t, "૪૫")) {
		t.Errorf("exported %v, with the text %q and %d bytes of sound", files, text, len(sound))
	}

	notes(exitUsage, "delete")
	notes(exitFailed, "delete", "2", "2", "3")
	if got := notes(0, "list", "--json"); strings.Count(got, "\n") != 1 || !strings.Contains(got, `"text":"૧૨\n૩"`) {
		t.Errorf("listed %q", got)
	}
	if got := notes(0, "export", "--out", b.path("all")); strings.Count(got, "scan-000001.") != 2 || strings.Count(got, "\n") != 2 {
		t.Errorf("exported %q", got)
	}
	if log := b.log.String(); !strings.Contains(log, "note 9: no such scan") || !strings.Contains(log, "note 2: no such scan") {
		t.Errorf("logged %q", log)
	}
}
