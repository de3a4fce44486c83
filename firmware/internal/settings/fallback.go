package settings

// A station with nobody to mend its settings does better to say so and carry on. What it must not do on
// a guess is put marks into an exam, or serve the review page: those go on only if the broken file
// plainly asks for them as they were.

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"vachak/pipeline/durable"
)

const (
	lastGoodFile    = "settings-last-good.json"
	lastGoodVersion = 1
)

type lastGood struct {
	Version  int      `json:"version"`
	Settings Settings `json:"settings"`
}

// lastGoodPath does not follow storage.folder if it can help it, since that key may be the broken one.
func (s Settings) lastGoodPath() string {
	return filepath.Join(cmp.Or(os.Getenv("STATE_DIRECTORY"), s.Storage.Folder), lastGoodFile)
}

// KeepAsLastGood records settings with which a station has started.
func (s Settings) KeepAsLastGood() error {
	data, err := json.MarshalIndent(lastGood{lastGoodVersion, s}, "", "  ")
	path := s.lastGoodPath()
	if kept, _ := os.ReadFile(path); err != nil || bytes.Equal(kept, data) {
		return err
	}
	return durable.WriteFile(path, data, 0o600) // it holds the PIN
}

func (s Settings) lastGood() (Settings, bool) {
	file := lastGood{Settings: defaults()}
	data, err := os.ReadFile(s.lastGoodPath())
	if err != nil || json.Unmarshal(data, &file) != nil || file.Version != lastGoodVersion || len(file.Settings.check()) > 0 {
		return Settings{}, false
	}
	return file.Settings, true
}

// Fallback is settings to run with in place of broken ones.
type Fallback struct {
	Settings
	Earlier  bool // they are the last that worked
	SameExam bool // marks would go where the broken settings mean them to
}

// Fallbacks lists what to try, in order, given the settings as far as they were understood and what is
// wrong with them: the last that worked; the defaults for each heading that is in doubt; and the defaults.
func (s Settings) Fallbacks(problem error) (all []Fallback) {
	suspects := suspectsOf(problem)
	if earlier, ok := s.lastGood(); ok {
		same := !suspects.include("exam", "scan", "storage") &&
			s.Exam == earlier.Exam && s.Scan.Mode == earlier.Scan.Mode && s.Storage.Folder == earlier.Storage.Folder
		earlier.Web.Enabled = earlier.Web.Enabled && !suspects.include("web") && s.Web == earlier.Web
		all = append(all, Fallback{Settings: earlier, Earlier: true, SameExam: same})
	}
	bare := ForData(s.Storage.Folder)
	bare.Language, bare.Speech.Folder, bare.Web.Enabled = s.Language, filepath.Join(s.Storage.Folder, "speech"), false
	mended := bare
	mended.Speech = s.Speech // a wrong value has been put right, and the complaint must reach the right card
	if suspects.include("speech") {
		mended.Speech.Command = nil
	}
	if !suspects.include("camera") {
		mended.Camera = s.Camera
	}
	if !suspects.include("panel") {
		mended.Panel = s.Panel
	}
	if !suspects.include("web") {
		mended.Web = s.Web
	}
	if !suspects.include("exam", "scan", "storage", "learning") {
		mended.Exam, mended.Scan, mended.Storage, mended.Learning = s.Exam, s.Scan, s.Storage, s.Learning
		return append(all, Fallback{Settings: mended, SameExam: true}, Fallback{Settings: bare})
	}
	return append(all, Fallback{Settings: mended}, Fallback{Settings: bare})
}

// suspects are the headings that have a problem. One that belongs to no heading puts all in doubt.
type suspects []string

const anyHeading = "*"

var (
	problemKey = regexp.MustCompile(`^(?:(language)|(scan|exam|learning|web|camera|panel|speech|storage)\.([^:\s]*)):`)

	// Under another heading, one of these was probably meant for the exam or the review page.
	sensitiveKeys = []string{"name", "form", "numerals", "roster", "mode", "enabled", "listen", "pin"}
)

func suspectsOf(problem error) (all suspects) {
	switch problem := problem.(type) { //nolint:errorlint // it walks the tree itself
	case interface{ Unwrap() []error }:
		for _, one := range problem.Unwrap() {
			all = append(all, suspectsOf(one)...)
		}
		return all
	case fileProblem:
		return suspectsOf(problem.error)
	}
	key := problemKey.FindStringSubmatch(problem.Error())
	if key == nil || strings.Contains(problem.Error(), "unknown key") && slices.Contains(sensitiveKeys, key[3]) {
		return suspects{anyHeading}
	}
	return suspects{key[1] + key[2]}
}

func (d suspects) include(headings ...string) bool {
	return slices.ContainsFunc(d, func(heading string) bool { return heading == anyHeading || slices.Contains(headings, heading) })
}

// fileProblem puts a file's name before one of its problems.
type fileProblem struct {
	path string
	error
}

func (p fileProblem) Error() string { return p.path + ": " + p.error.Error() }
func (p fileProblem) Unwrap() error { return p.error }
