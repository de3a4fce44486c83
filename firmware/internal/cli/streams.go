package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"vachak/pipeline/durable"
)

// ErrReported ends a command as failed when it has already said what went wrong.
var ErrReported = errors.New("some input failed")

// Streams are the process's standard files, handed to each command so that tests can replace them.
type Streams struct {
	In  io.Reader
	Out io.Writer // results
	Log io.Writer // progress and errors
}

// Outcome turns the end of a batch into a command's error.
func Outcome(failed int, err error) error {
	if err == nil && failed > 0 {
		return ErrReported
	}
	return err
}

// WriteNew writes a file whole or not at all.
func WriteNew(std Streams, path string, data []byte, replace bool) error {
	if _, err := os.Lstat(path); err == nil && !replace {
		return fmt.Errorf("%s exists: choose another name with --out, or replace it with --force", path)
	}
	if err := durable.WriteFile(path, data, 0o644); err != nil {
		return err
	}
	fmt.Fprintln(std.Log, "Wrote", path)
	return nil
}
