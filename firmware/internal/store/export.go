package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// TextExport says which scans to write as text files, and where.
type TextExport struct {
	Dir      string
	From, To int64 // scan numbers, inclusive; a To of 0 means the newest
	Pictures bool  // copy each scan's picture too

	// Audio, if set, makes a WAV file of a scan, which is written beside its text.
	Audio func(Scan) ([]byte, error)

	// Pruned, if set, is told of each scan whose picture is wanted but is no longer kept.
	Pruned func(number int64)

	// Report is told of each file: that it is in place, or why it was left out.
	Report func(path string, problem error)
}

// ErrEdited is reported for a file that export would have overwritten.
var ErrEdited = errors.New("left as it is, since it differs from the scan: move it away to export it again")

// ExportText writes scan-000001.txt and so on, and returns how many scans it came to.
// It is safe to repeat, and never replaces a file that someone has corrected.
func (s *Store) ExportText(ctx context.Context, export TextExport) (int, error) {
	last := export.From - 1
	for count := 0; ; count++ {
		// A query for each scan never holds up a station that wants to commit.
		scan, err := s.After(last)
		if errors.Is(err, ErrNotFound) || err == nil && export.To > 0 && scan.Number > export.To {
			return count, nil
		}
		if err = errors.Join(err, ctx.Err()); err == nil {
			err = s.exportScan(scan, export)
		}
		if err != nil {
			return count, err
		}
		last = scan.Number
	}
}

func (s *Store) exportScan(scan Scan, export TextExport) error {
	inPlace, err := export.write(fileName(scan.Number, ".txt"), []byte(scan.Page.Text+"\n"))
	if inPlace && export.Audio != nil {
		err = export.writeAudio(scan)
	}
	if err != nil || !export.Pictures {
		return err
	}
	picture, unread := os.ReadFile(s.PicturePath(scan.Number))
	switch {
	case unread == nil:
		_, err = export.write(fileName(scan.Number, ".jpg"), picture)
	case !errors.Is(unread, os.ErrNotExist):
		export.Report(filepath.Join(export.Dir, fileName(scan.Number, ".jpg")), unread)
	case export.Pruned != nil:
		export.Pruned(scan.Number)
	}
	return err
}

// writeAudio replaces an earlier file, which may have been made at another speed.
func (export TextExport) writeAudio(scan Scan) error {
	path := filepath.Join(export.Dir, fileName(scan.Number, ".wav"))
	sound, err := export.Audio(scan)
	if err == nil {
		err = writeDurably(path, sound)
	}
	if err != nil {
		return fmt.Errorf("exporting: %w", err)
	}
	export.Report(path, nil)
	return nil
}

func (export TextExport) write(name string, data []byte) (inPlace bool, err error) {
	path := filepath.Join(export.Dir, name)
	existing, err := os.ReadFile(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		err = writeDurably(path, data)
	case err == nil && !bytes.Equal(existing, data):
		export.Report(path, ErrEdited)
		return false, nil
	}
	if err != nil {
		return false, fmt.Errorf("exporting: %w", err)
	}
	export.Report(path, nil)
	return true, nil
}
