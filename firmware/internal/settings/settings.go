// Package settings loads and checks the station's settings file.
package settings

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"vachak/firmware/internal/panel"
	"vachak/pipeline/profile"
	"vachak/pipeline/textfile"
	"vachak/speech"
)

// SystemFile is used when no file is named, if it exists.
const SystemFile = "/etc/vachak/vachak.toml"

const exportFolder = "export" // in the data folder

// Settings mirror the file; docs/reference/settings.md describes each key.
type Settings struct {
	Language string   `toml:"language"`
	Scan     Scan     `toml:"scan"`
	Exam     Exam     `toml:"exam"`
	Learning Learning `toml:"learning"`
	Web      Web      `toml:"web"`
	Camera   Camera   `toml:"camera"`
	Panel    Panel    `toml:"panel"`
	Speech   Speech   `toml:"speech"`
	Storage  Storage  `toml:"storage"`
}

// Scan says how the station starts; the buttons can change all but Model.
type Scan struct {
	Mode      string `toml:"mode"`
	HandsFree bool   `toml:"hands_free"`
	Guidance  bool   `toml:"guidance"`
	Model     string `toml:"model"`
}

// Exam says where marks mode puts its scans, until the review page chooses otherwise.
type Exam struct {
	Name     string `toml:"name"`
	Form     string `toml:"form"`
	Numerals string `toml:"numerals"`
	Roster   string `toml:"roster"`
}

// Learning says which profile the station reads with, and whether it adds to it.
type Learning struct {
	Profile     string `toml:"profile"`
	Corrections bool   `toml:"corrections"`
}

// Web says who can reach the review page.
type Web struct {
	Enabled bool   `toml:"enabled"`
	Listen  string `toml:"listen"`
	PIN     string `toml:"pin"`
}

// Camera says where pictures come from.
type Camera struct {
	Source  string  `toml:"source"`
	Path    string  `toml:"path"`
	Width   int     `toml:"width"`
	Height  int     `toml:"height"`
	FocusCM float64 `toml:"focus_cm"`
	Top     string  `toml:"top"`
}

// Panel says where the buttons and lights are.
type Panel struct {
	Use         string `toml:"use"`
	LongPressMS int    `toml:"long_press_ms"`
	Scan        string `toml:"scan"`
	Repeat      string `toml:"repeat"`
	Back        string `toml:"back"`
	Next        string `toml:"next"`
	Mode        string `toml:"mode"`
	Ready       string `toml:"ready"`
	Busy        string `toml:"busy"`
	Check       string `toml:"check"`
}

// Wiring returns the pins in the panel's order.
func (p Panel) Wiring() panel.Wiring {
	return panel.Wiring{Buttons: [...]string{p.Scan, p.Repeat, p.Back, p.Next, p.Mode}, LEDs: [...]string{p.Ready, p.Busy, p.Check}}
}

// Speech says how text is spoken and where the sound goes.
type Speech struct {
	Output  string   `toml:"output"`
	Device  string   `toml:"device"`
	Folder  string   `toml:"folder"`
	Speed   int      `toml:"speed"`
	Volume  int      `toml:"volume"`
	Numbers string   `toml:"numbers"`
	Doubt   string   `toml:"doubt"`
	Command []string `toml:"command"`
	Piper   string   `toml:"piper"`
}

// Storage says where scans are kept, and for how long.
type Storage struct {
	KeepDays     int    `toml:"keep_days"`
	ExportFolder string `toml:"export_folder"`
	StickFolder  string `toml:"stick_folder"`
	Folder       string `toml:"folder"`
}

func defaults() Settings {
	return Settings{
		Language: "gu",
		Scan:     Scan{Mode: "text", Guidance: true},
		Exam:     Exam{Numerals: "en"},
		Learning: Learning{Profile: "station", Corrections: true},
		Web:      Web{Enabled: true, Listen: "127.0.0.1:8080"},
		Camera:   Camera{Source: "auto", Width: 2304, Height: 1296, Top: "far"},
		Panel: Panel{
			Use: "auto", LongPressMS: 1000,
			Scan: "GPIO17", Repeat: "GPIO27", Back: "GPIO22", Next: "GPIO23", Mode: "GPIO24",
			Ready: "GPIO5", Busy: "GPIO6", Check: "GPIO13",
		},
		Speech:  Speech{Output: "auto", Speed: 150, Volume: speech.NormalVolume, Numbers: "whole", Doubt: AllDoubts, Piper: "/opt/piper"},
		Storage: Storage{StickFolder: "/media/vachak"},
	}
}

// Load reads the file at path, or with an empty path SystemFile or else the defaults. An error lists
// every key that is wrong. The settings that come with it hold whatever could be understood, so that
// the fault can be announced in the right language.
func Load(path string) (Settings, error) {
	s := defaults()
	if path == "" {
		if _, err := os.Stat(SystemFile); errors.Is(err, os.ErrNotExist) {
			return s, errors.Join(s.resolvePaths("")...)
		}
		path = SystemFile
	}
	data, err := textfile.Read(path)
	if err != nil {
		problems := s.resolvePaths("")
		return s, errors.Join(append(problems, fmt.Errorf("settings: %w", err))...)
	}
	problems := append(textfile.DecodeTOML(data, &s), s.check()...)
	if s.Scan.Mode == "marks" {
		// Marks mode is hands-free unless the file says otherwise. Its problems are already known.
		again := Settings{Scan: Scan{HandsFree: true}}
		textfile.DecodeTOML(data, &again)
		s.Scan.HandsFree = again.Scan.HandsFree
	}
	problems = append(problems, s.resolvePaths(filepath.Dir(path))...)
	for i, problem := range problems {
		problems[i] = fileProblem{path, problem}
	}
	return s, errors.Join(problems...)
}

// ForData returns the default settings, with another data folder.
func ForData(dir string) Settings {
	s := defaults()
	s.Storage.Folder, s.Storage.ExportFolder = dir, filepath.Join(dir, exportFolder)
	return s
}

// Profiles returns those in the data folder.
func (s Settings) Profiles() *profile.Folder {
	return profile.NewFolder(filepath.Join(s.Storage.Folder, "profiles"))
}

// resolvePaths fills in the default folders, expands ~, and takes relative paths from base.
func (s *Settings) resolvePaths(base string) (problems []error) {
	s.Storage.Folder = cmp.Or(s.Storage.Folder, defaultStorage())
	for _, setting := range []struct {
		key  string
		path *string
	}{
		{"storage.folder", &s.Storage.Folder}, {"camera.path", &s.Camera.Path}, {"speech.folder", &s.Speech.Folder},
		{"speech.piper", &s.Speech.Piper}, {"scan.model", &s.Scan.Model}, {"storage.stick_folder", &s.Storage.StickFolder},
		{"exam.form", &s.Exam.Form}, {"exam.roster", &s.Exam.Roster}, {"storage.export_folder", &s.Storage.ExportFolder},
	} {
		path := *setting.path
		if path == "~" || strings.HasPrefix(path, "~/") {
			home, err := os.UserHomeDir()
			if err != nil {
				problems = append(problems, fmt.Errorf("%s: there is no home folder, so give the whole path", setting.key))
			}
			*setting.path = filepath.Join(home, path[1:])
		} else if path != "" && !filepath.IsAbs(path) {
			*setting.path = filepath.Join(base, path)
		}
	}
	s.Speech.Folder = cmp.Or(s.Speech.Folder, filepath.Join(s.Storage.Folder, "speech"))
	s.Storage.ExportFolder = cmp.Or(s.Storage.ExportFolder, filepath.Join(s.Storage.Folder, exportFolder))
	written := []string{filepath.Clean(s.Storage.Folder), filepath.Clean(s.Speech.Folder), filepath.Clean(s.Storage.ExportFolder)}
	if s.Camera.Source == "folder" && slices.Contains(written, filepath.Clean(s.Camera.Path)) {
		problems = append(problems, errors.New("camera.path: the station writes to this folder, so it would read its own files; choose another"))
	}
	return problems
}

func defaultStorage() string {
	if service := os.Getenv("STATE_DIRECTORY"); service != "" {
		return service
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), "~/.local/share"), "vachak")
}
