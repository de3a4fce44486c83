package settings

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"vachak/pipeline/textfile"
)

func load(t *testing.T, dir, text string) (Settings, error) {
	path := filepath.Join(dir, "station.toml")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func TestShippedFilesLoad(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	for name, source := range map[string]string{"exam-hall": "usb", "reading-station": "pi", "desk": "folder"} {
		if s, err := Load("../../../configs/" + name + ".toml"); err != nil || s.Camera.Source != source {
			t.Errorf("%s: source %q, error %v", name, s.Camera.Source, err)
		}
	}
}

func TestEveryKeyIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/reference/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	for section := range reflect.TypeFor[Settings]().Fields() {
		if section.Type.Kind() != reflect.Struct {
			continue
		}
		for field := range section.Type.Fields() {
			if key := section.Tag.Get("toml") + "." + field.Tag.Get("toml"); !strings.Contains(string(manual), "`"+key+"`") {
				t.Errorf("docs/reference/settings.md lacks %s", key)
			}
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	const text = "# Room 4\nlanguage = \"NE\"\n[camera]\nsource = \"folder\"\npath = \"पाना\"\nfocus_cm = 30\n[storage]\nfolder = \"~/data\"\n"
	dir := t.TempDir()
	t.Setenv("HOME", "/home/clerk")
	want := defaults()
	want.Language, want.Camera.Source, want.Camera.Path, want.Camera.FocusCM = "ne", "folder", dir+"/पाना", 30
	want.Storage.Folder, want.Speech.Folder = "/home/clerk/data", "/home/clerk/data/speech"
	want.Storage.ExportFolder = "/home/clerk/data/export"
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(windows)
	for name, saved := range map[string]string{
		"plain": text, "BOM and CRLF": "\uFEFF" + windows, "UTF-16": little, "UTF-16 BE": big,
		"CR": strings.ReplaceAll(text, "\n", "\r"), "ANSI comment": "# caf\xE9\n" + text,
	} {
		if got, err := load(t, dir, saved); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestMarksModeIsHandsFreeUnlessToldOtherwise(t *testing.T) {
	for text, want := range map[string]bool{"scan.mode = 'Marks'": true, "scan = {mode = 'marks', hands_free = false}": false} {
		if s, err := load(t, t.TempDir(), text); err != nil || s.Scan.HandsFree != want || s.Exam.Name == "" {
			t.Errorf("%s: got %+v, %v", text, s, err)
		}
	}
}

func TestErrorsNameTheKey(t *testing.T) {
	for text, want := range map[string]string{
		`language = "fr"`:                  `language: "fr" is not one of gu, ne, hi, en`,
		`web.listen = ":8080"`:             "web.pin: must be set",
		`web.listen = "8080"`:              "web.listen: \"8080\" is not an address",
		`web.pin = "12"`:                   "web.pin: must have 4 to 64",
		`learning.profile = "../a"`:        `learning.profile: "../a" cannot name a profile`,
		`exam.name = " "`:                  "exam.name: ",
		`langauge = "gu"`:                  "langauge: unknown key",
		"[camra]\nwidth = 640":             "camra: unknown key",
		"[speech]\nsped = 1":               "speech.sped: unknown key",
		"speech.volume = 0":                "speech.volume: 0 is not between 1 and 10",
		"storage.keep_days = -1":           "storage.keep_days: -1 is not between",
		"camera.top = 'up'":                "camera.top: ",
		"[speech]\nspeed = 9":              "speech.speed: 9 is not between 80 and 450",
		"[speech]\nspeed = \"fast\"":       "speech.speed: must be a whole number",
		"[speech]\ncommand = [1]":          "speech.command: must be a list",
		"[scan]\nhands_free = \"yes\"":     "scan.hands_free: must be true or false",
		`camera = "usb"`:                   "camera: must be a heading",
		"[camera]\nsource = \"video\"":     "camera.path: must name the video",
		"[camera]\nfocus_cm = nan":         "camera.focus_cm: NaN",
		"[panel]\nscan = \"17\"":           `panel.scan: "17" is not a pin`,
		"[panel]\ncheck = \"gpio17\"":      "panel.check: GPIO17 is already used by panel.scan",
		"\nlanguage = gu":                  "line 2 (language = gu)",
		"language = “gu”":                  "straight quotes",
		"language = 'gu'\nlanguage = 'ne'": "language",
		"[storage]\nfolder = \"caf\xE9\"":  "line 2 is not UTF-8",
		strings.Repeat("#", 1<<20+1):       "over 1 MB",
		"camera = {source = 'folder', path = 'a'}\nstorage.folder = 'a/'": "camera.path: the station writes to this folder",
	} {
		if _, err := load(t, t.TempDir(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %q", text, err, want)
		}
	}
}

func TestAllProblemsComeAtOnceWithTheLanguage(t *testing.T) {
	s, err := load(t, t.TempDir(), "language = 'ne'\nstorage.folder = 'a'\nspeech.speed = 1\nscan.mod = 'text'")
	if err == nil || strings.Count(err.Error(), "station.toml") != 2 || s.Language != "ne" {
		t.Errorf("language %q, error %v", s.Language, err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\uFEFFlanguage = 'ne'\r\n[speech]\r\ncommand = ['a']\r\nspeed = 1.5"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s := defaults()
		textfile.DecodeTOML(data, &s)
		if s.check(); len(s.Language) != 2 || s.Speech.Speed < 80 {
			t.Fatalf("a fault could not be announced with %+v", s)
		}
	})
}
