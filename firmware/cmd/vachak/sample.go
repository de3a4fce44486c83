package main

import (
	"bytes"
	"image/jpeg"
	"os"
	"strings"

	"vachak/pipeline/sample"
)

type sampleCommand struct {
	Out   string   `required:"" placeholder:"FILE.jpg" help:"The JPEG file to write."`
	Seed  uint64   `default:"1" help:"Another seed gives another hand, paper and desk."`
	Lines []string `arg:"" name:"line" sep:"none" help:"Gujarati or Devanagari words, or numerals; one argument for each line."`
}

func (c *sampleCommand) Run() error {
	photo, err := sample.Photo(strings.Join(c.Lines, "\n"), c.Seed)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, photo, &jpeg.Options{Quality: 88}); err != nil {
		return err
	}
	return os.WriteFile(c.Out, file.Bytes(), 0o644)
}
