package usbcopy

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/workbook"
	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

// Loader fills the station's folder on a stick. It runs beside the station's loop.
type Loader func(context.Context, *stick.Folder) (Contents, error)

// Contents counts what a Loader has put on the stick.
type Contents struct {
	Pages     int64
	Books     int64
	Unchecked int64 // of the books, those that still need review
	VoiceErr  error // why some pages have no sound
}

// Exams copies every exam that has a sheet, since a clerk may have scanned several in a day.
func Exams(exams *exam.Store) Loader {
	return func(_ context.Context, folder *stick.Folder) (contents Contents, err error) {
		all, err := exams.List()
		if err != nil {
			return contents, err
		}
		for _, e := range all {
			counts, err := e.Counts()
			books := counts.Accepted + counts.Review + counts.Settled
			if err == nil && books+counts.Withdrawn > 0 {
				err = folder.Put(fmt.Sprintf("exam-%d", e.ID), e.Name, examFiles(e)...)
			}
			if err != nil {
				return contents, err
			}
			contents.Books, contents.Unchecked = contents.Books+int64(books), contents.Unchecked+int64(counts.Review)
		}
		return contents, nil
	}
}

// examFiles has the JSON, which holds all that the workbook does, say whether the exam has changed:
// two workbooks of the same marks need not have the same bytes.
func examFiles(e *exam.Exam) (files []stick.File) {
	for _, format := range []workbook.Format{workbook.JSON, workbook.CSV, workbook.XLSX} {
		files = append(files, stick.File{Ending: "." + string(format), Derived: format == workbook.XLSX, Content: func() ([]byte, error) {
			var content bytes.Buffer
			err := workbook.Export(&content, e, format)
			return content.Bytes(), err
		}})
	}
	return files
}

// Scans copies the text and sound of the scans from last down to first, so that a stick with little room gets the newest.
func Scans(scans *store.Store, first, last int64, voice speech.Voice, wording speech.Wording) Loader {
	return func(ctx context.Context, folder *stick.Folder) (contents Contents, err error) {
		audio := readout.Audio(ctx, voice, wording)
		for scan, err := scans.Before(last + 1); !errors.Is(err, store.ErrNotFound); scan, err = scans.Before(scan.Number) {
			if err != nil || scan.Number < first {
				return contents, err
			}
			text := stick.File{Ending: ".txt", Content: func() ([]byte, error) { return []byte(scan.Page.Text + "\n"), nil }}
			sound := stick.File{Ending: ".wav", Derived: true, Content: func() ([]byte, error) {
				wav, err := audio(scan)
				if errors.Is(err, speech.ErrVoice) {
					contents.VoiceErr = err
					return nil, nil
				}
				return wav, err
			}}
			if err := folder.Put(fmt.Sprintf("scan-%06d", scan.Number), "", text, sound); err != nil {
				return contents, err
			}
			contents.Pages++
		}
		return contents, nil
	}
}
