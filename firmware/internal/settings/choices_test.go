package settings

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

var chosen = Choices{Language: "hi", Mode: "digits", HandsFree: true, Speed: 210, Volume: 9, Doubt: StrongDoubts}

// withChoices returns settings whose data folder holds chosen, and the file's content.
func withChoices(t testing.TB) (Settings, []byte) {
	s := defaults()
	s.Storage.Folder = t.TempDir()
	data, err := s.EncodeChoices(chosen)
	if err != nil {
		t.Fatal(err)
	}
	putChoices(t, s, data)
	return s, data
}

func putChoices(t testing.TB, s Settings, data []byte) {
	if err := os.WriteFile(filepath.Join(s.Storage.Folder, ChoicesFile), data, 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestAChoiceLastsUntilItsOwnKeyIsChanged(t *testing.T) {
	s, _ := withChoices(t)
	want := chosen
	check := func(when string) {
		t.Helper()
		if got, err := s.LoadChoices(); got != want || err != nil {
			t.Errorf("%s: %+v, %v", when, got, err)
		}
	}
	check("after a restart")
	s.Speech.Speed, want.Speed = 100, 100
	check("with a new speed")
	s.Exam.Name, want.Mode, want.HandsFree = "Maths", "text", false
	check("with a new exam")
}

func TestChoicesWithNoLevelOfDoubtKeepTheRest(t *testing.T) {
	s, data := withChoices(t)
	putChoices(t, s, regexp.MustCompile(`,\s*"doubt": "\w+"`).ReplaceAll(data, nil))
	want := chosen
	want.Doubt = AllDoubts
	if got, err := s.LoadChoices(); got != want || err != nil {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestDamagedChoicesLeaveTheSettingsInForce(t *testing.T) {
	s, good := withChoices(t)
	swap := func(from, to string) []byte { return bytes.Replace(good, []byte(from), []byte(to), 1) }
	for _, damaged := range [][]byte{
		nil, good[:len(good)/2], make([]byte, 99), swap(`"version": 1`, `"version": 2`), swap(`"hi"`, `"-w"`), swap(`"volume": 9`, `"volume": 0`),
		swap(`"strong"`, `"none"`),
	} {
		putChoices(t, s, damaged)
		if got, err := s.LoadChoices(); got != s.Choices() || err == nil {
			t.Errorf("%q gave %+v, %v", damaged, got, err)
		}
	}
}
