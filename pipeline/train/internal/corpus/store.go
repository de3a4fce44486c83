package corpus

import (
	"bufio"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
)

// storedSource is a Source in the scratch file that passes a corpus between the steps of training.
type storedSource struct {
	Name, Script string
	Share        float64
	Validation   bool
	Texts        []string
	Pixels       []byte
}

// Save writes the corpus to a scratch file.
func (c *Corpus) Save(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	encoder := gob.NewEncoder(file)
	err = encoder.Encode(len(c.Train) + len(c.Validation))
	for i, source := range slices.Concat(c.Train, c.Validation) {
		stored := storedSource{Name: source.Name, Script: source.Script.Name, Share: source.Share, Validation: i >= len(c.Train)}
		stored.Pixels = make([]byte, 0, len(source.Samples)*len(glyph.Image{}))
		for _, sample := range source.Samples {
			stored.Texts = append(stored.Texts, sample.Text)
			for _, v := range sample.Image {
				stored.Pixels = append(stored.Pixels, byte(v))
			}
		}
		err = errors.Join(err, encoder.Encode(stored))
	}
	return errors.Join(err, file.Close())
}

// Load reads what Save wrote.
func Load(path string) (*Corpus, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	decoder := gob.NewDecoder(bufio.NewReader(file))
	var corpus Corpus
	var count int
	if err := decoder.Decode(&count); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for range count {
		var stored storedSource
		if err := decoder.Decode(&stored); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		source := Source{Name: stored.Name, Script: language.ScriptNamed(stored.Script), Share: stored.Share}
		images := make([]glyph.Image, len(stored.Texts))
		if source.Script == nil || len(stored.Pixels) != len(images)*len(glyph.Image{}) {
			return nil, fmt.Errorf("%s was made by other code: delete it", path)
		}
		for i, text := range stored.Texts {
			for j, v := range stored.Pixels[i*len(images[i]):][:len(images[i])] {
				images[i][j] = int8(v)
			}
			source.Samples = append(source.Samples, Sample{&images[i], text})
		}
		if stored.Validation {
			corpus.Validation = append(corpus.Validation, source)
		} else {
			corpus.Train = append(corpus.Train, source)
		}
	}
	return &corpus, nil
}
