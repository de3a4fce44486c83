// Package notes measures the reading of running text, and makes printed pages to measure it on.
package notes

// Command is "measure notes".
type Command struct {
	Score scoreCommand `cmd:"" help:"Read a folder of pictures, and compare with its labels."`
	Print printCommand `cmd:"" help:"Write a folder of clean printed pages, with their labels."`
}
