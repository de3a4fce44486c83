// Vachak reads Gujarati and Nepali handwriting, and speaks it.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"vachak/firmware/internal/cli"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

// version is set for a package, with -ldflags "-X main.version=1.2".
var version string

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Read     readCommand     `cmd:"" help:"Read the handwriting in photos and scans."`
	Say      sayCommand      `cmd:"" help:"Say a text as the station would, or print how it is worded."`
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
	code := execute(ctx, os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Log: os.Stderr})
	stop()
	os.Exit(code)
}

func execute(ctx context.Context, args []string, std cli.Streams) int {
	answered := false // by --help or --version
	parser := kong.Must(&commands{},
		kong.Name("vachak"),
		kong.Description("Reads Gujarati and Nepali handwriting, and speaks it."),
		kong.Vars{"version": "vachak " + cli.Version(version)},
		kong.Writers(std.Out, std.Log),
		kong.Exit(func(int) { answered = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(std))
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err != nil {
		fmt.Fprintf(std.Log, "vachak: %v\nRun \"vachak --help\" for usage.\n", err)
		return exitUsage
	}
	if err := command.Run(); err != nil {
		if !errors.Is(err, cli.ErrReported) {
			fmt.Fprintf(std.Log, "vachak: %v\n", err)
		}
		return exitFailed
	}
	return 0
}
