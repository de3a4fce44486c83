// Package profile keeps the handwriting that writers have taught, as labelled pictures. Give a
// Profile to pipeline.Read, a pipeline.Classifier or a marks.Reader, and its examples count beside
// the model's own. They can change a reading or cast doubt on it, but never make it sure.
package profile

import (
	"fmt"
	"os"

	"vachak/pipeline/internal/ocr/taught"
)

// Extension ends the name of a profile's file.
const Extension = ".profile"

// Profile is one writer's examples. It never changes, and is safe for concurrent use. A nil profile is empty.
type Profile = taught.Profile

// Example is a picture of one cell, with what it holds.
type Example = taught.Example

// Open reads a profile's file, and refuses one that is damaged or from a later release.
func Open(path string) (*Profile, error) {
	file, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return decode(path, file)
}

func decode(path string, file []byte) (*Profile, error) {
	p, err := taught.Decode(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > taught.LargestFile) {
		return nil, fmt.Errorf("%s is not a file of at most %d MB, so it is no profile", path, taught.LargestFile>>20)
	}
	return os.ReadFile(path)
}
