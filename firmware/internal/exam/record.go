package exam

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/store"
)

// load plays a sheet's history over its first reading.
func (e *Exam) load(tx store.Tx, number int64) (*state, error) {
	var stored []byte
	err := tx.QueryRow("SELECT reading FROM readings WHERE exam = ? AND sheet = ?", e.ID, number).Scan(&stored)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, fmt.Errorf("sheet %d: %w", number, ErrNotFound)
	}
	if err != nil {
		return nil, err
	}
	var first reading
	if err := json.Unmarshal(stored, &first); err != nil {
		return nil, fmt.Errorf("sheet %d is damaged: %w", number, err)
	}
	history, err := collect(tx, func(rows *sql.Rows) (Change, error) { return scanChange(rows) },
		"SELECT "+changeColumns+" FROM changes WHERE exam = ? AND sheet = ? ORDER BY position", e.ID, number)
	return e.newState(first, history), err
}

const changeColumns = "uid, clock, author, kind, field, old, new, skipped"

func scanChange(rows *sql.Rows, more ...any) (c Change, err error) {
	var clock string
	if err := rows.Scan(append([]any{&c.uid, &clock, &c.By, &c.Kind, &c.Field, &c.Old, &c.New, &c.Skipped}, more...)...); err != nil {
		return c, err
	}
	c.Clock, err = time.Parse(time.RFC3339, clock)
	return c, err
}

// record adds to a sheet's history, and brings it and its twins up to date.
func (e *Exam) record(tx store.Tx, number int64, s *state, changes ...Change) error {
	for _, c := range changes {
		s.apply(c)
		_, err := tx.Exec("INSERT INTO changes (exam, sheet, position, "+changeColumns+") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
			e.ID, number, len(s.history), c.uid, c.Clock.Format(time.RFC3339), c.By, c.Kind, c.Field, c.Old, c.New, c.Skipped)
		if err != nil {
			return err
		}
	}
	before, err := e.twins(tx, number, noLimit)
	if err == nil {
		err = e.writeVerdict(tx, number, s)
	}
	if err != nil {
		return err
	}
	after, err := e.twins(tx, number, noLimit)
	if err != nil {
		return err
	}
	for _, twin := range slices.Concat(before, after, []Twin{{Number: number}}) {
		_, err := tx.Exec("UPDATE sheets SET twinned = EXISTS ("+twinsQuery+"), unlisted = "+isUnlisted+" WHERE exam = ?1 AND number = ?2", e.ID, twin.Number)
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *Exam) writeVerdict(tx store.Tx, number int64, s *state) error {
	v := s.verdict()
	stored, err := json.Marshal(v)
	if err != nil {
		return err
	}
	_, err = tx.Exec(`UPDATE sheets SET version = ?, candidate = ?, key = ?, likeness = ?, withdrawn = ?, doubtful = ?, settled = ?,
		admitted = ?, separate = ?, verdict = ? WHERE exam = ? AND number = ?`,
		len(s.history), s.id(), roster.Key(s.id()), v.likeness(s.form), s.withdrawn, len(v.Problems) > 0, v.Ruling != "",
		s.admitted, s.separate, string(stored), e.ID, number)
	return err
}

const isUnlisted = `(key <> '' AND EXISTS (SELECT 1 FROM roster r WHERE r.exam = sheets.exam)
	AND NOT EXISTS (SELECT 1 FROM roster r WHERE r.exam = sheets.exam AND r.key = sheets.key))`

// twinsQuery finds what sheet ?2 of exam ?1 may be a second scan of. Marks alone are compared only
// within three scans, which allows for a spoilt one between: in a whole exam many books share theirs.
// The indexes are named since, with no statistics, SQLite may walk the whole exam.
const twinsQuery = `
	SELECT b.number, 'photo' FROM sheets a CROSS JOIN sheets b INDEXED BY sheets_by_photo ON b.exam = a.exam AND b.photo = a.photo
	WHERE ` + livePair + ` AND a.photo <> ''
	UNION ALL
	SELECT b.number, 'id' FROM sheets a CROSS JOIN sheets b INDEXED BY sheets_by_key ON b.exam = a.exam AND b.key = a.key
	WHERE ` + livePair + ` AND a.key <> '' AND (a.photo = '' OR b.photo <> a.photo)
	UNION ALL
	SELECT b.number, 'marks' FROM sheets a CROSS JOIN sheets b INDEXED BY sheets_by_serial
		ON b.exam = a.exam AND b.origin = a.origin AND b.serial BETWEEN a.serial - 3 AND a.serial + 3
	WHERE ` + livePair + ` AND a.likeness <> '' AND b.likeness = a.likeness AND (a.key = '' OR b.key = '')
		AND (a.photo = '' OR b.photo <> a.photo) AND NOT iif(a.serial > b.serial, a.separate, b.separate)`

const livePair = "a.exam = ?1 AND a.number = ?2 AND b.number <> a.number AND NOT a.withdrawn AND NOT b.withdrawn"

const (
	noLimit    = -1
	shownTwins = 8 // sheets, so that a misread id shared by hundreds stays a short list
)

func (e *Exam) twins(tx store.Tx, number int64, limit int) ([]Twin, error) {
	return collect(tx, func(rows *sql.Rows) (twin Twin, err error) {
		err = rows.Scan(&twin.Number, &twin.Why)
		return twin, err
	}, twinsQuery+" LIMIT "+strconv.Itoa(limit), e.ID, number) // a bound limit has SQLite plan the query each time
}
