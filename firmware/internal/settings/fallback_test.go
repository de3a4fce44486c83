package settings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFallbackNeverGuessesTheExamOrThePIN(t *testing.T) {
	const good = "language = 'ne'\nscan.mode = 'marks'\nexam.name = 'Maths'\nweb.pin = '1234'\nspeech.speed = 200\n"
	state := t.TempDir()
	t.Setenv("STATE_DIRECTORY", state)
	loads := func(text string) (Settings, error) {
		path := filepath.Join(state, "vachak.toml")
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return Load(path)
	}
	typo := good + "speech.sped = 1\n"
	for _, earlier := range []bool{false, true} {
		for text, want := range map[string]struct{ exam, page bool }{
			typo: {true, true},
			strings.Replace(typo, "Maths", "Science", 1):       {!earlier, true},
			strings.Replace(typo, "1234", "5678", 1):           {true, !earlier},
			strings.Replace(good, "exam.name", "exam.nmae", 1): {false, true},
			strings.Replace(good, "'1234'", "1234", 1):         {true, false},
			good + "camera.pin = '5678'":                       {false, false},
			good + "exma.name = 'Science'":                     {false, false},
			good + "= oops":                                    {false, false},
		} {
			broken, problem := loads(text)
			all := broken.Fallbacks(problem)
			got, last := all[0], all[len(all)-1]
			if got.Earlier != earlier || got.SameExam != want.exam || got.Web.Enabled != want.page || got.Web.Enabled && got.Web.PIN == "" {
				t.Errorf("for %q, with earlier settings %v: %+v", text, earlier, got)
			}
			if earlier && got.Speech.Speed != 200 || last.SameExam || last.Web.Enabled || last.Storage.Folder != state {
				t.Errorf("for %q: first %+v, last %+v", text, got, last)
			}
		}
		working, _ := loads(good)
		if err := working.KeepAsLastGood(); err != nil {
			t.Fatal(err)
		}
	}
	if info, err := os.Stat(filepath.Join(state, lastGoodFile)); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("others can read the PIN: %v", err)
	}
}
