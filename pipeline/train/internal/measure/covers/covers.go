// Package covers measures the reading of exam covers, and makes synthetic ones to measure it on.
package covers

// Command is "measure covers".
type Command struct {
	Score   scoreCommand   `cmd:"" help:"Read a folder of covers, and compare with its labels."`
	Replay  replayCommand  `cmd:"" help:"Read them writer by writer, teaching each sheet's corrections for the next."`
	Make    makeCommand    `cmd:"" help:"Write a folder of synthetic covers, from the test rows of digit collections."`
	Enlarge enlargeCommand `cmd:"" help:"Copy a folder of covers at the size, and with the grain, of a larger camera."`
}
