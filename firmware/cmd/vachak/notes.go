package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

type notesCommand struct {
	List   notesListCommand   `cmd:"" help:"List the notes, oldest first."`
	Export notesExportCommand `cmd:"" help:"Write notes as text and WAV files."`
	Delete notesDeleteCommand `cmd:"" help:"Delete notes and their pictures for good."`
}

// stationData says which station a command works on.
type stationData struct {
	Config string `xor:"data" placeholder:"FILE" help:"The station's settings file, as given to run."`
	Data   string `xor:"data" placeholder:"DIR" help:"The station's data folder, in place of its settings."`
}

func (d stationData) settings() (settings.Settings, error) {
	if d.Data != "" {
		return settings.ForData(d.Data), nil
	}
	return settings.Load(d.Config)
}

// use opens the data beside any station that is running on it.
func (d stationData) use(work func(settings.Settings, *store.Store) error) error {
	config, err := d.settings()
	if err != nil {
		return err
	}
	data := store.NewReader(config.Storage.Folder)
	defer data.Close()
	return work(config, data)
}

type notesListCommand struct {
	JSON    bool        `help:"Print one JSON object for each note, with its whole text."`
	Station stationData `embed:""`
}

type listedNote struct {
	Number     int64     `json:"number"`
	Clock      time.Time `json:"clock"`
	Language   string    `json:"language"`
	Text       string    `json:"text"`
	Confidence float64   `json:"confidence"`
}

func (c notesListCommand) Run(std streams) error {
	return c.Station.use(func(_ settings.Settings, data *store.Store) error {
		scan, err := data.After(0)
		for ; err == nil; scan, err = data.After(scan.Number) {
			if err := c.print(scan, std); err != nil {
				return fmt.Errorf("writing the list: %w", err)
			}
		}
		if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		return err
	})
}

func (c notesListCommand) print(scan store.Scan, std streams) error {
	if c.JSON {
		return json.NewEncoder(std.out).Encode(listedNote{scan.Number, scan.Clock, scan.Lang, scan.Page.Text, scan.Page.Confidence})
	}
	first, _, _ := strings.Cut(scan.Page.Text, "\n")
	_, err := fmt.Fprintf(std.out, "%d\t%s\t%s\t%s\n", scan.Number, scan.Clock.Format("2006-01-02 15:04"), scan.Lang, first)
	return err
}

type notesExportCommand struct {
	Out     string      `placeholder:"DIR" help:"Where to write. The default is storage.export_folder."`
	Station stationData `embed:""`
	Numbers []int64     `arg:"" optional:"" name:"number" help:"The notes. With none, all of them."`
}

func (c notesExportCommand) Run(ctx context.Context, std streams) error {
	return c.Station.use(func(config settings.Settings, data *store.Store) error {
		chosen, _ := config.LoadChoices() // the settings' own speed will do
		voice := speech.Voice{Speed: chosen.Speed, Command: config.Speech.Command}
		export := store.TextExport{Dir: c.Out, Audio: readout.Audio(ctx, voice, speech.Wording{DigitByDigit: config.Speech.Numbers == "digits"})}
		if c.Out == "" {
			export.Dir = config.Storage.ExportFolder
		}
		if len(c.Numbers) == 0 {
			return exportScans(ctx, data, export, std)
		}
		return eachNote(c.Numbers, std, func(number int64) error {
			if _, err := data.Scan(number); err != nil {
				return err
			}
			export.From, export.To = number, number
			return exportScans(ctx, data, export, std)
		})
	})
}

type notesDeleteCommand struct {
	Station stationData `embed:""`
	Numbers []int64     `arg:"" name:"number" help:"The notes, as numbered by list."`
}

func (c notesDeleteCommand) Run(std streams) error {
	return c.Station.use(func(_ settings.Settings, data *store.Store) error { return eachNote(c.Numbers, std, data.Delete) })
}

// eachNote reports a note that fails, and goes on to the rest.
func eachNote(numbers []int64, std streams, work func(int64) error) (failure error) {
	for _, number := range numbers {
		err := work(number)
		if err == nil {
			continue
		}
		if failure = errReported; !errors.Is(err, errReported) {
			fmt.Fprintf(std.err, "vachak: note %d: %v\n", number, err)
		}
	}
	return failure
}
