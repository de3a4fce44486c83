package doctor

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"

	"vachak/firmware/internal/exam/examtest"
)

var must = examtest.Must

// rig is a machine in a folder, with stand-ins for its programs.
type rig struct {
	*visit
	t     *testing.T
	found map[string]Finding
}

func newRig(t *testing.T) *rig {
	r := &rig{t: t, found: map[string]Finding{}}
	r.visit = &visit{Host: Host{
		Root: t.TempDir(), Patience: time.Minute, Keys: strings.NewReader(""), Questions: io.Discard,
		Pin:    func(string) gpio.PinIO { return nil },
		Become: func(string, bool) (string, error) { return "tester", nil },
		Report: func(finding Finding) { r.found[finding.Check] = finding },
	}}
	t.Setenv("PATH", r.system("bin")+":"+os.Getenv("PATH"))
	t.Setenv("STATE_DIRECTORY", "")
	r.program("aplay", "cat >/dev/null")
	r.program("amixer", "")
	return r
}

func (r *rig) write(name, text string) string {
	r.t.Helper()
	must(r.t, os.MkdirAll(filepath.Dir(r.system(name)), 0o755))
	must(r.t, os.WriteFile(r.system(name), []byte(text), 0o755))
	return r.system(name)
}

func (r *rig) program(name, script string) { r.write("bin/"+name, "#!/bin/sh\n"+script+"\n") }

// set loads settings, and has a person come with the keys that they will type, if any.
func (r *rig) set(settings, keys string) *rig {
	r.t.Helper()
	if !r.checkSettings(r.write("station.toml", "storage.folder = 'data'\n"+settings)) {
		r.t.Fatal(r.found)
	}
	if keys != "" {
		r.Ask, r.Keys = true, strings.NewReader(keys)
	}
	r.person = newPerson(r.t.Context(), r.Host)
	r.t.Cleanup(r.person.listening.Wait)
	return r
}

// want checks a status, and that the finding has some words. A failure must always say how to mend it.
func (r *rig) want(check string, status Status, words ...string) {
	r.t.Helper()
	finding := r.found[check]
	right := finding.Status == status && (finding.Mend != "" || status != Failed && status != Warning)
	for _, word := range words {
		right = right && strings.Contains(finding.Detail+" "+finding.Mend, word)
	}
	if !right {
		r.t.Errorf("%s: got %+v, want %s with %q", check, finding, status, words)
	}
}
