// Covers measures the reading of exam covers, and makes synthetic ones to measure it on.
package main

import (
	"github.com/alecthomas/kong"
)

func main() {
	var commands struct {
		Score   scoreCommand   `cmd:"" help:"Read a folder of covers, and compare with its labels."`
		Replay  replayCommand  `cmd:"" help:"Read them hand by hand, teaching each sheet's corrections for the next."`
		Make    makeCommand    `cmd:"" help:"Write a folder of synthetic covers, from the test rows of digit collections."`
		Enlarge enlargeCommand `cmd:"" help:"Copy a folder of covers at the size, and with the grain, of a larger camera."`
	}
	command := kong.Parse(&commands, kong.Name("covers"))
	command.FatalIfErrorf(command.Run())
}
