package exam

import (
	"crypto/rand"
	"encoding/json"
	"image"
	"maps"
	"slices"
	"time"

	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

// Scan is a cover that has just been read.
type Scan struct {
	Sheet   marks.Sheet
	Photo   image.Image // may be nil
	Digest  string      // stands in for the photo in telling two copies of one file
	Source  string
	FileKey string // of a watched file, to be marked as seen in the same commit
}

// incoming is a sheet on its way into an exam, from the camera or from a merge.
type incoming struct {
	uid, origin, station, clock, source, photo string

	serial   int64 // 0 to take the sheet's number
	first    reading
	history  []Change
	pictures []byte
}

// Add stores a scan, and returns it once it would survive a power cut.
func (e *Exam) Add(scan Scan) (sheet Sheet, err error) {
	a := e.incomingOf(scan)
	if e.data.KeepsFiles() {
		if a.pictures, err = packPictures(scan.Photo, &a.first); err != nil {
			return Sheet{}, err
		}
	}
	err = e.data.Write(func(tx store.Tx) error {
		number, err := e.insert(tx, a)
		if err == nil {
			err = store.MarkSeenIn(tx, scan.FileKey)
		}
		if err == nil {
			sheet, err = e.sheet(tx, number)
		}
		return err
	})
	if err != nil {
		return Sheet{}, err
	}
	return sheet, nil
}

func (e *Exam) incomingOf(scan Scan) incoming {
	first := reading{Cells: maps.Clone(scan.Sheet.Fields)}
	if e.Form == nil {
		first.Form = scan.Sheet.Form
	}
	again := marks.Check(e.formOr(first.Form), first.Cells).Reasons
	first.Problems = slices.DeleteFunc(slices.Clone(scan.Sheet.Problems), func(p marks.Problem) bool { return slices.Contains(again, p.Text) })
	if scan.Digest == "" {
		scan.Digest = photoDigest(scan.Photo)
	}
	return incoming{
		uid: rand.Text(), origin: e.origin, clock: time.Now().Format(time.RFC3339),
		source: scan.Source, photo: scan.Digest, first: first,
	}
}

func (e *Exam) insert(tx store.Tx, a incoming) (number int64, err error) {
	first, err := json.Marshal(a.first)
	if err == nil {
		err = tx.QueryRow("SELECT coalesce(max(number), 0) + 1 FROM sheets WHERE exam = ?", e.ID).Scan(&number)
	}
	if a.serial == 0 {
		a.serial = number
	}
	if err == nil {
		_, err = tx.Exec("INSERT INTO sheets (exam, number, uid, origin, serial, station, clock, source, photo) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
			e.ID, number, a.uid, a.origin, a.serial, a.station, a.clock, a.source, a.photo)
	}
	if err == nil {
		_, err = tx.Exec("INSERT INTO readings (exam, sheet, reading) VALUES (?, ?, ?)", e.ID, number, string(first))
	}
	if err == nil {
		err = e.record(tx, number, e.newState(a.first, nil), a.history...)
	}
	if err == nil && a.pictures != nil {
		err = e.data.WritePicture(tx, e.picturesFile(number, a.uid), a.pictures)
	}
	return number, err
}

// Unreadable is the sheet for a file that gave none, so that it is not lost from the count.
func Unreadable(cause error) marks.Sheet {
	var sheet marks.Sheet
	sheet.Flag(marks.Problem{Code: Unread, Text: "not read: " + cause.Error()})
	return sheet
}
