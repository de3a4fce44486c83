package cli

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
)

// Stages writes the pictures of one input's stages into a folder, numbered in order.
type Stages struct {
	folder, prefix string
	written        map[int]int // by page
	err            error
}

// NewStages is for the index-th of count inputs. With several, each file's name starts with its input's.
func NewStages(folder, input string, index, count int) *Stages {
	stages := &Stages{folder: folder, written: map[int]int{}}
	if count > 1 {
		const longestName = 40 // letters, of up to four bytes each
		stages.prefix = fmt.Sprintf("%03d-%.*s-", index+1, longestName, strings.TrimSuffix(filepath.Base(input), filepath.Ext(input)))
	}
	return stages
}

// Writer returns the function that saves one picture, whose page is 0 in a file of one page.
// It is nil if no folder was named, so that no picture is made.
func (s *Stages) Writer() func(page int, name string, picture image.Image) {
	if s.folder == "" {
		return nil
	}
	return s.write
}

func (s *Stages) write(page int, name string, picture image.Image) {
	if s.err != nil {
		return
	}
	s.written[page]++
	name = fmt.Sprintf("%02d-%s.png", s.written[page], name)
	if page > 0 {
		name = fmt.Sprintf("page%d-%s", page, name)
	}
	var file bytes.Buffer
	s.err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, picture)
	if s.err != nil {
		return
	}
	s.err = os.MkdirAll(s.folder, 0o755)
	if s.err == nil {
		s.err = os.WriteFile(filepath.Join(s.folder, s.prefix+name), file.Bytes(), 0o644)
	}
}

// Err returns why a picture could not be saved, or nil.
func (s *Stages) Err() error {
	if s.err != nil {
		return fmt.Errorf("saving stages: %w", s.err)
	}
	return nil
}
