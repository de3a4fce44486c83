package main

import (
	"strings"

	"vachak/firmware/internal/cli"
)

type sampleCommand struct {
	Out   string   `required:"" placeholder:"FILE.jpg" help:"The JPEG file to write."`
	Seed  uint64   `default:"1" help:"Another seed gives another hand, paper and desk."`
	Lines []string `arg:"" name:"line" sep:"none" help:"Gujarati or Devanagari words, or numerals; one argument for each line."`
}

func (c *sampleCommand) Run() error {
	return cli.WriteSample(c.Out, strings.Join(c.Lines, "\n"), c.Seed)
}
