// Notes measures the reading of running text, and makes printed pages to measure it on.
package main

import (
	"context"
	"io"
	"os"

	"github.com/alecthomas/kong"
)

type commands struct {
	Score scoreCommand `cmd:"" help:"Read a folder of pictures, and compare with its labels."`
	Print printCommand `cmd:"" help:"Write a folder of clean printed pages, with their labels."`
}

func newParser(ctx context.Context, out io.Writer) *kong.Kong {
	return kong.Must(&commands{}, kong.Name("notes"), kong.BindTo(ctx, (*context.Context)(nil)), kong.BindTo(out, (*io.Writer)(nil)))
}

func main() {
	parser := newParser(context.Background(), os.Stdout)
	command, err := parser.Parse(os.Args[1:])
	parser.FatalIfErrorf(err)
	parser.FatalIfErrorf(command.Run())
}
