// Vachak reads Gujarati and Nepali handwriting, and speaks it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

// errReported ends a command with exitFailed when it has already said what went wrong.
var errReported = errors.New("some input failed")

// streams are the process's standard files, handed to each command so that tests can replace them.
type streams struct {
	in       io.Reader
	out, err io.Writer
}

// outcome turns the end of a batch into a command's error.
func outcome(failed int, err error) error {
	if err == nil && failed > 0 {
		return errReported
	}
	return err
}

type commands struct {
	Read     readCommand     `cmd:"" help:"Read the handwriting in photos and scans."`
	Sample   sampleCommand   `cmd:"" help:"Make a synthetic photo of a page, to try Vachak on."`
	Classify classifyCommand `cmd:"" help:"Name the one glyph in each picture."`
	Marks    marksCommand    `cmd:"" help:"Read the marks on exam covers, and check their totals."`
	Form     formCommand     `cmd:"" help:"Make the form file for a cover, or a cover to print."`
	Eval     evalCommand     `cmd:"" help:"Measure accuracy on labelled glyphs or pages."`
	Train    trainCommand    `cmd:"" help:"Train a model on labelled glyphs, by any of the papers' methods."`
	Teach    teachCommand    `cmd:"" help:"Collect a writer's handwriting on a printed grid."`
	Profiles profilesCommand `cmd:"" help:"List, export, import or forget what writers have taught."`
	Run      runCommand      `cmd:"" help:"Run the station: camera, buttons, lights and speech."`
	Doctor   doctorCommand   `cmd:"" help:"Check each part of the station, and say how to mend what fails."`
	Notes    notesCommand    `cmd:"" help:"List, export or delete the notes that the station has read."`
	Export   exportCommand   `cmd:"" help:"Write out an exam's marks, or the scans that the station has stored."`
	Merge    mergeCommand    `cmd:"" help:"Join the exams of many stations in one data folder."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	code := execute(ctx, os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr})
	stop()
	os.Exit(code)
}

func execute(ctx context.Context, args []string, std streams) int {
	helped := false
	parser := kong.Must(&commands{},
		kong.Name("vachak"),
		kong.Description("Reads Gujarati and Nepali handwriting, and speaks it."),
		kong.Writers(std.out, std.err),
		kong.Exit(func(int) { helped = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(std))
	command, err := parser.Parse(args)
	if helped {
		return 0
	}
	if err != nil {
		fmt.Fprintf(std.err, "vachak: %v\nRun \"vachak --help\" for usage.\n", err)
		return exitUsage
	}
	if err := command.Run(); err != nil {
		if !errors.Is(err, errReported) {
			fmt.Fprintf(std.err, "vachak: %v\n", err)
		}
		return exitFailed
	}
	return 0
}
