package taught

// A profile's file is a zip archive of profile.json and the pictures that it lists. Zip gives each
// of them a CRC-32. Add keys freely, but raise the version to change the meaning of one.

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
)

const (
	formatVersion = 1
	indexEntry    = "profile.json"
	largestIndex  = 1 << 20 // bytes

	// LargestFile is in bytes. A full profile of the largest pictures is under it.
	LargestFile = 64 << 20
)

type index struct {
	Version  int      `json:"version"`
	Examples []listed `json:"examples"`
}

type listed struct {
	Lang    string `json:"lang"`
	Text    string `json:"text"`
	Mark    bool   `json:"mark,omitempty"`
	Picture string `json:"picture"`
	Cell    [4]int `json:"cell"` // x0, y0, x1, y1
}

// Encode returns the contents of a profile's file.
func Encode(p *Profile) ([]byte, error) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	put := func(name string, data []byte) error {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			_, err = entry.Write(data)
		}
		return err
	}
	contents := index{formatVersion, []listed{}}
	for i, c := range p.all() {
		_, format, _ := image.DecodeConfig(bytes.NewReader(c.Picture)) // keep has checked it
		name := fmt.Sprintf("%04d.%s", i+1, format)
		if err := put(name, c.Picture); err != nil {
			return nil, err
		}
		contents.Examples = append(contents.Examples, listed{c.Lang, c.Text, c.Mark, name, [4]int{c.Cell.Min.X, c.Cell.Min.Y, c.Cell.Max.X, c.Cell.Max.Y}})
	}
	text, err := json.Marshal(contents)
	if err != nil {
		return nil, err
	}
	err = errors.Join(put(indexEntry, text), archive.Close())
	return file.Bytes(), err
}

// Decode reads a profile's file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Profile, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, errors.New("not a Vachak profile, or one that is cut short")
	}
	var head struct {
		Version int `json:"version"`
	}
	text, err := readEntry(archive, indexEntry, largestIndex)
	if err == nil {
		err = json.Unmarshal(text, &head)
	}
	if err != nil || head.Version < 1 {
		return nil, fmt.Errorf("not a Vachak profile, or a damaged one: %s cannot be read", indexEntry)
	}
	if head.Version > formatVersion {
		return nil, fmt.Errorf("the profile has format %d, and this Vachak reads up to %d: upgrade Vachak", head.Version, formatVersion)
	}
	examples, err := readExamples(archive, text)
	if err != nil {
		return nil, fmt.Errorf("the profile is damaged: %w", err)
	}
	return &Profile{examples, newCache()}, nil
}

func readExamples(archive *zip.Reader, text []byte) (examples []checked, err error) {
	var contents index
	if err := json.Unmarshal(text, &contents); err != nil {
		return nil, err
	}
	if len(contents.Examples) > mostExamples {
		return nil, fmt.Errorf("it lists more than %d examples", mostExamples)
	}
	for _, l := range contents.Examples {
		picture, err := readEntry(archive, l.Picture, largestPicture)
		if err != nil {
			return nil, fmt.Errorf("%.40q: %w", l.Picture, err)
		}
		c, err := check(Example{l.Lang, l.Text, l.Mark, picture, image.Rect(l.Cell[0], l.Cell[1], l.Cell[2], l.Cell[3])})
		if err != nil {
			return nil, err
		}
		examples = append(examples, c)
	}
	return examples, nil
}

func readEntry(archive *zip.Reader, name string, most int) ([]byte, error) {
	entry, err := archive.Open(name)
	if err != nil {
		return nil, errors.New("it is missing")
	}
	defer entry.Close()
	data, err := io.ReadAll(io.LimitReader(entry, int64(most)+1))
	if len(data) > most {
		return nil, fmt.Errorf("it is over %d kB", most>>10)
	}
	return data, err
}
