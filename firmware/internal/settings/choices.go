package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"vachak/pipeline/textfile"
)

// ChoicesFile is in the data folder. It is not in the database, so that a station whose database is
// damaged still tells of it in the listener's language and at their volume.
const ChoicesFile = "choices.json"

const choicesVersion = 1

// How much doubt is signalled. A doubtful number always is.
const (
	NumberDoubts = "numbers"
	StrongDoubts = "strong"
	AllDoubts    = "all"
)

// DoubtLevels go from the fewest signals to the most.
var DoubtLevels = []string{NumberDoubts, StrongDoubts, AllDoubts}

// Choices are the settings that the buttons can change.
type Choices struct {
	Language  string `json:"language"`
	Mode      string `json:"mode"`
	HandsFree bool   `json:"hands_free"`
	Guidance  bool   `json:"guidance"`
	Speed     int    `json:"speed"`
	Volume    int    `json:"volume"`
	Doubt     string `json:"doubt,omitempty"` // a file may lack it
}

type choicesFile struct {
	Version int     `json:"version"`
	Chosen  Choices `json:"chosen"`

	// What the settings file said at the time. Each choice lasts until its key there is changed.
	Settings Choices `json:"settings"`
	Exam     string  `json:"exam"`
}

// Choices returns those that the settings file makes.
func (s Settings) Choices() Choices {
	return Choices{s.Language, s.Scan.Mode, s.Scan.HandsFree, s.Scan.Guidance, s.Speech.Speed, s.Speech.Volume, s.Speech.Doubt}
}

// EncodeChoices returns the content of ChoicesFile.
func (s Settings) EncodeChoices(chosen Choices) ([]byte, error) {
	return json.MarshalIndent(choicesFile{choicesVersion, chosen, s.Choices(), s.Exam.Name}, "", "  ")
}

// LoadChoices returns the choices in force. With an error, they are those of the settings file.
func (s Settings) LoadChoices() (Choices, error) {
	now, path := s.Choices(), filepath.Join(s.Storage.Folder, ChoicesFile)
	data, err := textfile.Read(path)
	if errors.Is(err, os.ErrNotExist) {
		return now, nil
	}
	var file choicesFile
	if err == nil {
		file, err = decodeChoices(data)
	}
	if err != nil {
		return now, fmt.Errorf("%s is passed over: %w", path, err)
	}
	was, chosen := file.Settings, file.Chosen
	if was.Mode == now.Mode && file.Exam == s.Exam.Name {
		now.Mode = chosen.Mode
		keep(&now.HandsFree, was.HandsFree, chosen.HandsFree)
	}
	keep(&now.Language, was.Language, chosen.Language)
	keep(&now.Guidance, was.Guidance, chosen.Guidance)
	keep(&now.Speed, was.Speed, chosen.Speed)
	keep(&now.Volume, was.Volume, chosen.Volume)
	if chosen.Doubt != "" {
		keep(&now.Doubt, was.Doubt, chosen.Doubt)
	}
	return now, nil
}

func decodeChoices(data []byte) (file choicesFile, err error) {
	if err := json.Unmarshal(data, &file); err != nil {
		return file, err
	}
	if file.Version != choicesVersion {
		return file, fmt.Errorf("it is in format %d, not %d", file.Version, choicesVersion)
	}
	var c checker
	c.choices(&file.Chosen.Language, &file.Chosen.Mode, &file.Chosen.Speed, &file.Chosen.Volume)
	if file.Chosen.Doubt != "" {
		c.oneOf("speech.doubt", &file.Chosen.Doubt, DoubtLevels...)
	}
	return file, errors.Join(c...)
}

// keep puts a choice in place of a setting that is as it was.
func keep[T comparable](setting *T, was, chosen T) {
	if *setting == was {
		*setting = chosen
	}
}
