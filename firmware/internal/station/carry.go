package station

// What is carried away on a stick. A clerk's stick gets no listener's notes, and a listener's no marks.

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/workbook"
	"vachak/firmware/internal/notes"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

// cargo counts what a copy has put on the stick.
type cargo struct {
	pages, books, unchecked int64
	voiceErr                error // some pages have no sound
}

// loader fills a station's folder on a stick.
type loader func(context.Context, *stick.Folder) (cargo, error)

// stickFolder names a station's folder without writing anything, so that a failing disk can still be
// copied from. A Pi's serial number tells apart two stations whose cards are clones.
func stickFolder(data string) string {
	digest := sha256.New()
	for _, path := range []string{"/sys/firmware/devicetree/base/serial-number", "/etc/machine-id"} {
		id, _ := os.ReadFile(path) // two stations that share a folder still lose nothing
		digest.Write(id)
	}
	digest.Write([]byte(data))
	return fmt.Sprintf("vachak-%x", digest.Sum(nil)[:3])
}

// examsLoader copies every exam that has a sheet, since a clerk may have scanned several in a day.
func (s *Station) examsLoader() loader {
	exams := exam.NewStore(s.Store)
	return func(_ context.Context, folder *stick.Folder) (load cargo, err error) {
		all, err := exams.List()
		if err != nil {
			return load, err
		}
		for _, e := range all {
			counts, err := e.Counts()
			books := counts.Accepted + counts.Review + counts.Settled
			if err == nil && books+counts.Withdrawn > 0 {
				err = folder.Put(fmt.Sprintf("exam-%d", e.ID), e.Name, examFiles(e)...)
			}
			if err != nil {
				return load, err
			}
			load.books, load.unchecked = load.books+int64(books), load.unchecked+int64(counts.Review)
		}
		return load, nil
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

// pagesLoader copies the scans from last down to first, so that a stick with little room gets the newest.
func (s *Station) pagesLoader(first, last int64) loader {
	scans, voice, wording := s.Store, s.exportVoice(), s.wording
	return func(ctx context.Context, folder *stick.Folder) (load cargo, err error) {
		audio := notes.Audio(ctx, voice, wording)
		for scan, err := scans.Before(last + 1); !errors.Is(err, store.ErrNotFound); scan, err = scans.Before(scan.Number) {
			if err != nil || scan.Number < first {
				return load, err
			}
			text := stick.File{Ending: ".txt", Content: func() ([]byte, error) { return []byte(scan.Page.Text + "\n"), nil }}
			sound := stick.File{Ending: ".wav", Derived: true, Content: func() ([]byte, error) {
				wav, err := audio(scan)
				if errors.Is(err, speech.ErrVoice) {
					load.voiceErr = err
					return nil, nil
				}
				return wav, err
			}}
			if err := folder.Put(fmt.Sprintf("scan-%06d", scan.Number), "", text, sound); err != nil {
				return load, err
			}
			load.pages++
		}
		return load, nil
	}
}

// exportVoice leaves the volume to whatever plays the file.
func (s *Station) exportVoice() speech.Voice {
	return speech.Voice{Speed: s.manner.Speed, Command: s.manner.Command}
}
