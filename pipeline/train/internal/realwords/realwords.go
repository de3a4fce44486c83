// Package realwords prepares pictures of real words for training the line reader. Each is
// levelled, checked against its label, and marked where it can be cut between syllables.
package realwords

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"hash/crc32"
	"image"
	"os"

	"vachak/pipeline/durable"
)

// Collection is the data folder's real words that may be trained on. They are Nepali.
const Collection = "ne-words/train"

// Zoom is the size of a Word's picture beside the strip that the network takes.
const Zoom = 1.5

// Word is one picture of a real word: level, upright, and as large as every other.
type Word struct {
	Picture  *image.Gray // dark on white
	Symbols  string
	Cuts     []Cut // between syllables that stand clear of each other, with one at each end
	Headline int   // the row of its middle, or 0 if the word has none
}

// Cut is a place at which a word can be parted.
type Cut struct {
	Column int
	Offset int // in the bytes of Symbols
}

// IsHeld reports whether a word is kept for validation, as one in ten is. Writers are not known, so
// the split is by text: no validation word is trained on in another hand.
func IsHeld(text string) bool { return crc32.ChecksumIEEE([]byte(text))%10 == 0 }

// Set is the words to train on, and those to validate on.
type Set struct{ Train, Held []Word }

// Save writes the set to a file that Load reads.
func (s Set) Save(path string) error {
	var file bytes.Buffer
	if err := gob.NewEncoder(&file).Encode(s); err != nil {
		return err
	}
	return durable.WriteFile(path, file.Bytes(), 0o644)
}

// Load reads what Save wrote.
func Load(path string) (s Set, err error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return s, err
	}
	if err := gob.NewDecoder(bytes.NewReader(file)).Decode(&s); err != nil {
		return s, fmt.Errorf("%s is not from \"fit real-words\": %w", path, err)
	}
	return s, nil
}
