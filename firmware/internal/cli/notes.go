package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

type listedNote struct {
	Number     int64     `json:"number"`
	Clock      time.Time `json:"clock"`
	Language   string    `json:"language"`
	Text       string    `json:"text"`
	Confidence float64   `json:"confidence"`
}

// ListNotes prints a line for each stored scan of text, oldest first.
func ListNotes(data *store.Store, asJSON bool, out io.Writer) error {
	scan, err := data.After(0)
	for ; err == nil; scan, err = data.After(scan.Number) {
		if err := printNote(scan, asJSON, out); err != nil {
			return fmt.Errorf("writing the list: %w", err)
		}
	}
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	return err
}

func printNote(scan store.Scan, asJSON bool, out io.Writer) error {
	if asJSON {
		return json.NewEncoder(out).Encode(listedNote{scan.Number, scan.Clock, scan.Lang, scan.Page.Text, scan.Page.Confidence})
	}
	first, _, _ := strings.Cut(scan.Page.Text, "\n")
	_, err := fmt.Fprintf(out, "%d\t%s\t%s\t%s\n", scan.Number, scan.Clock.Format("2006-01-02 15:04"), scan.Lang, first)
	return err
}

// ExportNotes writes some notes, or with no numbers all, as text and sound. An empty dir is that of the settings.
func ExportNotes(ctx context.Context, config settings.Settings, data *store.Store, dir string, numbers []int64, std Streams) error {
	chosen, _ := config.LoadChoices() // the settings' own speed will do
	voice := speech.Voice{Speed: chosen.Speed, Command: config.Speech.Command}
	export := store.TextExport{Dir: dir, Audio: readout.Audio(ctx, voice, speech.Wording{DigitByDigit: config.Speech.Numbers == "digits"})}
	if dir == "" {
		export.Dir = config.Storage.ExportFolder
	}
	if len(numbers) == 0 {
		return ExportScans(ctx, data, export, std)
	}
	return eachNote(numbers, std, func(number int64) error {
		if _, err := data.Scan(number); err != nil {
			return err
		}
		export.From, export.To = number, number
		return ExportScans(ctx, data, export, std)
	})
}

// DeleteNotes deletes notes and their pictures for good.
func DeleteNotes(data *store.Store, numbers []int64, std Streams) error {
	return eachNote(numbers, std, data.Delete)
}

// eachNote reports a note that fails, and goes on to the rest.
func eachNote(numbers []int64, std Streams, work func(int64) error) (failure error) {
	for _, number := range numbers {
		err := work(number)
		if err == nil {
			continue
		}
		failure = ErrReported
		if !errors.Is(err, ErrReported) {
			fmt.Fprintf(std.Log, "vachak: note %d: %v\n", number, err)
		}
	}
	return failure
}
