// Covers measures the reading of exam covers, and makes synthetic ones to measure it on.
package main

import (
	"github.com/alecthomas/kong"
)

const (
	labelsFile = "labels.jsonl"
	formFile   = "form.toml"
)

// label is one line of a folder's labels.
type label struct {
	File    string            `json:"file"`
	Hand    string            `json:"hand,omitempty"`
	Booklet string            `json:"booklet,omitempty"` // the same for two photos of one book
	Fields  map[string]string `json:"fields"`            // those that are written
	AddsUp  bool              `json:"adds_up"`
	Corners [4][2]float64     `json:"table_corners"` // clockwise from the top left
}

func main() {
	var commands struct {
		Score  scoreCommand  `cmd:"" help:"Read a folder of covers, and compare with its labels."`
		Replay replayCommand `cmd:"" help:"Read them hand by hand, teaching each sheet's corrections for the next."`
		Make   makeCommand   `cmd:"" help:"Write a folder of synthetic covers, from the test rows of digit collections."`
	}
	command := kong.Parse(&commands, kong.Name("covers"))
	command.FatalIfErrorf(command.Run())
}
