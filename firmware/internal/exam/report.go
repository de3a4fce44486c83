package exam

import (
	"database/sql"

	"vachak/firmware/internal/roster"
	"vachak/firmware/internal/store"
)

// Report is a whole exam at one moment.
type Report struct {
	*Exam
	Sheets  []Summary          `json:"sheets"` // in the order scanned, the withdrawn ones too
	History []Entry            `json:"history"`
	Missing []roster.Candidate `json:"missing"`
}

// Entry is a change, and the sheet that it was made to.
type Entry struct {
	Sheet int64 `json:"sheet"`
	Change
}

// Report returns all that an export needs.
func (e *Exam) Report() (Report, error) {
	report := Report{Exam: e}
	var rows []row
	err := e.data.Read(func(tx store.Tx) (err error) {
		if rows, err = e.rows(tx, " ORDER BY s.number"); err != nil {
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
	if err == nil {
		report.Sheets, err = e.summaries(rows)
	}
	return report, err
}
