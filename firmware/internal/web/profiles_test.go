package web

import (
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"vachak/pipeline/profile"
)

func TestCorrectionsAreLearnedAtOnce(t *testing.T) {
	r := newRig(t, "")
	r.scan("id=07 a1=3 a2=4~9 a3=? total=12")
	correct := func(values string, status, examples int) {
		t.Helper()
		r.expect(r.ask("POST /api/sheet?exam=1&sheet=1", `{"version": `+asJSON(r.sheet(1).Version)+`, "values": {`+values+`}}`), status, "")
		if got := r.Learner.Profile().Len(); got != examples {
			t.Errorf("after %s there are %d examples, want %d", values, got, examples)
		}
	}
	correct(`"id": "08", "a3": "2"`, http.StatusOK, 0)
	correct(`"a1": "3", "a2": "nine"`, http.StatusBadRequest, 0)
	correct(`"a1": "3", "a2": "8"`, http.StatusOK, 2)
	correct(`"a2": "9"`, http.StatusOK, 2)
	correct(`"a2": ""`, http.StatusOK, 1)
	r.Learner.Corrections = false
	correct(`"total": "12"`, http.StatusOK, 1)

	path := filepath.Join(t.TempDir(), "copy.profile")
	must(0, os.WriteFile(path, []byte(r.expect(r.ask("GET /api/profile?name=station", ""), http.StatusOK, "").body), 0o600))
	if must(profile.Open(path)).Len() != 1 {
		t.Error("the download is not the profile")
	}
	r.expect(r.ask("GET /api/profile?name=../vachak", ""), http.StatusBadRequest, "cannot name")
	r.expect(r.ask("POST /api/profile/forget?name=other", ""), http.StatusNotFound, "no such profile")
}

func TestADamagedProfileDoesNotHoldUpACorrection(t *testing.T) {
	r, dir := newRig(t, ""), t.TempDir()
	r.Learner.Profiles = profile.NewFolder(dir)
	must(0, os.WriteFile(filepath.Join(dir, "station.profile"), []byte("torn"), 0o600))
	r.scan("id=07 a1=4~9 total=9")
	r.expect(r.ask("POST /api/sheet?exam=1&sheet=1", `{"values": {"a1": "9"}}`), http.StatusOK, `"status":"accepted"`)
	r.expect(r.ask("GET /api/profiles", ""), http.StatusOK, "cut short")
}

func TestAProfileIsForgottenOnlyWhenAskedTwice(t *testing.T) {
	p := openTab(t, "")
	p.scan("id=07 a1=4~9 total=9")
	p.expect(p.ask("POST /api/sheet?exam=1&sheet=1", `{"values": {"a1": "9"}}`), http.StatusOK, "")
	p.visit("#setup")
	p.sees(`[aria-label="station"]`, "1 mark")
	p.press("Forget")
	p.inspect("profiles", "button: Keep it")
	if p.Learner.Profile().Len() != 1 {
		t.Fatal("one press forgot it")
	}
	p.press("Forget it for good")
	p.until(`!document.querySelector('[aria-label="station"]')`)
	if p.Learner.Profile() != nil {
		t.Error("it is still there")
	}
}
