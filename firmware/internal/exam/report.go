package exam

import (
	"bytes"
	"compress/flate"
	"database/sql"
	"encoding/gob"
	"errors"

	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/store"
)

const sheetsPerPack = 250 // enough to compress well, and few enough to unpack on a small Pi

// Report is a whole exam at one moment.
type Report struct {
	*Exam
	History []Entry
	Missing []roster.Candidate

	// EachSheet visits the sheets in the order scanned, the withdrawn ones too, until the first error.
	EachSheet func(visit func(*Summary) error) error
}

// Entry is a change, and the sheet that it was made to.
type Entry struct {
	Sheet int64 `json:"sheet"`
	Change
}

// Report returns all that an export needs. The sheets are held compressed: so a large exam fits a
// small Pi, and yet a slow export neither holds up a scan nor sees a later change.
func (e *Exam) Report() (Report, error) {
	report := Report{Exam: e}
	var packs [][]byte
	err := e.data.Read(func(tx store.Tx) (err error) {
		if packs, err = e.packRows(tx); err != nil {
			return err
		}
		if report.Missing, err = e.candidates(tx, isMissing, 0, noLimit); err != nil {
			return err
		}
		report.History, err = collect(tx, func(rows *sql.Rows) (entry Entry, err error) {
			entry.Change, err = scanChange(rows, &entry.Sheet)
			return entry, err
		}, "SELECT "+changeColumns+", sheet FROM changes WHERE exam = ? ORDER BY sheet, position", e.ID)
		return err
	})
	report.EachSheet = func(visit func(*Summary) error) error { return e.visitPacks(packs, visit) }
	return report, err
}

func (e *Exam) packRows(tx store.Tx) (packs [][]byte, err error) {
	var pack bytes.Buffer
	packer, err := flate.NewWriter(&pack, flate.BestSpeed)
	if err != nil {
		return nil, err
	}
	for after := int64(0); ; {
		rows, err := e.rows(tx, " AND s.number > ? ORDER BY s.number LIMIT ?", after, sheetsPerPack)
		if err != nil || len(rows) == 0 {
			return packs, err
		}
		pack.Reset()
		packer.Reset(&pack)
		if err := errors.Join(gob.NewEncoder(packer).Encode(rows), packer.Close()); err != nil {
			return nil, err
		}
		packs, after = append(packs, bytes.Clone(pack.Bytes())), rows[len(rows)-1].Number
	}
}

func (e *Exam) visitPacks(packs [][]byte, visit func(*Summary) error) error {
	for _, pack := range packs {
		var rows []row
		if err := gob.NewDecoder(flate.NewReader(bytes.NewReader(pack))).Decode(&rows); err != nil {
			return err
		}
		sheets, err := e.summaries(rows)
		for i := 0; i < len(sheets) && err == nil; i++ {
			err = visit(&sheets[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
