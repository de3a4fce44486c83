// Package measure runs the measuring commands, each of which is a package beneath it.
package measure

import (
	"context"
	"io"
	"os"

	"github.com/alecthomas/kong"
)

// NewParser returns the parser of a command whose Run method may ask for a context and for a writer of results.
func NewParser(ctx context.Context, command any, out io.Writer) *kong.Kong {
	return kong.Must(command, kong.BindTo(ctx, (*context.Context)(nil)), kong.BindTo(out, (*io.Writer)(nil)))
}

// Main runs a command on the program's arguments, and exits if it fails.
func Main(command any) {
	parser := NewParser(context.Background(), command, os.Stdout)
	parsed, err := parser.Parse(os.Args[1:])
	parser.FatalIfErrorf(err)
	parser.FatalIfErrorf(parsed.Run())
}
