package main

import (
	"context"

	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
)

type notesCommand struct {
	List   notesListCommand   `cmd:"" help:"List the notes, oldest first."`
	Export notesExportCommand `cmd:"" help:"Write notes as text and WAV files."`
	Delete notesDeleteCommand `cmd:"" help:"Delete notes and their pictures for good."`
}

type notesListCommand struct {
	JSON    bool        `help:"Print one JSON object for each note, with its whole text."`
	Station stationData `embed:""`
}

func (c notesListCommand) Run(std cli.Streams) error {
	return c.Station.use(func(_ settings.Settings, data *store.Store) error { return cli.ListNotes(data, c.JSON, std.Out) })
}

type notesExportCommand struct {
	Out     string      `placeholder:"DIR" help:"Where to write. The default is storage.export_folder."`
	Station stationData `embed:""`
	Numbers []int64     `arg:"" optional:"" name:"number" help:"The notes. With none, all of them."`
}

func (c notesExportCommand) Run(ctx context.Context, std cli.Streams) error {
	return c.Station.use(func(config settings.Settings, data *store.Store) error {
		return cli.ExportNotes(ctx, config, data, c.Out, c.Numbers, std)
	})
}

type notesDeleteCommand struct {
	Station stationData `embed:""`
	Numbers []int64     `arg:"" name:"number" help:"The notes, as numbered by list."`
}

func (c notesDeleteCommand) Run(std cli.Streams) error {
	return c.Station.use(func(_ settings.Settings, data *store.Store) error { return cli.DeleteNotes(data, c.Numbers, std) })
}
