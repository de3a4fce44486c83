package main

import (
	"encoding/json"
	"strings"
	"testing"

	"vachak/firmware/internal/doctor"
)

func TestDoctorExitsByWhatFailed(t *testing.T) {
	b := newBench(t, "camera = {source = 'video', path = 'desk.mjpeg'}\npanel.use = 'keyboard'\nspeech.output = 'wav'")
	if status := b.run(t.Context(), "", "doctor"); status != exitFailed || !strings.Contains(b.out.String(), "FAILED   camera: ") || !strings.Contains(b.out.String(), "-> ") {
		t.Errorf("with no camera, status %d:\n%s", status, &b.out)
	}
	printed := len(b.out.String())
	b.write("desk.mjpeg", b.frames("૪૫ ૧૨\n૭૮"))
	status, found := b.run(t.Context(), "", "doctor", "--json"), map[string]doctor.Status{}
	for line := range strings.Lines(b.out.String()[printed:]) {
		var finding doctor.Finding
		if err := json.Unmarshal([]byte(line), &finding); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		found[finding.Check] = finding.Status
	}
	if status != 0 || found["focus"] != doctor.OK || found["model gu words"] != doctor.OK || found["speaker"] != doctor.Skipped {
		t.Errorf("status %d:\n%s", status, b.out.String()[printed:])
	}
}
