package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"vachak/pipeline"
	"vachak/pipeline/durable"
)

// Scan is one page that was read.
type Scan struct {
	Number int64 // from 1; 0 until saved
	Clock  time.Time
	Source string
	Lang   string
	Mode   string
	Page   pipeline.Page
}

// Save stores a scan with its JPEG picture, and returns its number once both would survive a power cut.
// A fileKey that is not empty is marked as seen in the same commit.
func (s *Store) Save(scan Scan, picture []byte, fileKey string) (int64, error) {
	lines, err := json.Marshal(scan.Page.Lines)
	if err != nil {
		return 0, fmt.Errorf("encoding the scan: %w", err)
	}
	var number int64
	insert := func(tx Tx) error {
		err := tx.QueryRow(`INSERT INTO scans (clock, source, language, mode, text, confidence, lines)
			VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING number`,
			scan.Clock.Format(time.RFC3339), scan.Source, scan.Lang, scan.Mode, scan.Page.Text, scan.Page.Confidence, string(lines),
		).Scan(&number)
		if err == nil {
			err = MarkSeenIn(tx, fileKey)
		}
		if err != nil {
			return err
		}
		return s.WritePicture(tx, pictureFile(number), picture)
	}
	if err := s.Write(insert); err != nil {
		return 0, err
	}
	return number, nil
}

// Before returns the newest scan numbered below number, or ErrNotFound.
func (s *Store) Before(number int64) (Scan, error) {
	return s.find("number < ? ORDER BY number DESC", number)
}

// After returns the oldest scan numbered above number, or ErrNotFound.
func (s *Store) After(number int64) (Scan, error) {
	return s.find("number > ? ORDER BY number", number)
}

// Scan returns the scan that has a number, or ErrNotFound.
func (s *Store) Scan(number int64) (Scan, error) { return s.find("number = ?", number) }

// Delete removes a scan and its picture for good, or returns ErrNotFound.
func (s *Store) Delete(number int64) error {
	return s.Write(func(tx Tx) error {
		count, err := s.deleteScans(tx, number, number)
		if err == nil && count == 0 {
			return ErrNotFound
		}
		return err
	})
}

// deleteScans removes the pictures before the commit, so that a power cut leaves none without its record.
func (s *Store) deleteScans(tx Tx, from, to int64) (int, error) {
	rows, err := tx.Query("DELETE FROM scans WHERE number BETWEEN ? AND ? RETURNING number", from, to)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	count, folders := 0, map[string]bool{}
	for ; rows.Next(); count++ {
		var number int64
		if err := rows.Scan(&number); err != nil {
			return 0, err
		}
		if err := os.Remove(s.PicturePath(number)); err == nil {
			folders[filepath.Dir(s.PicturePath(number))] = true
		} else if !errors.Is(err, os.ErrNotExist) {
			return 0, err
		}
	}
	err = rows.Err()
	for folder := range folders {
		err = errors.Join(err, durable.SyncDir(folder))
	}
	return count, err
}

func (s *Store) find(condition string, number int64) (Scan, error) {
	var scan Scan
	err := s.use(func(db *sql.DB) error {
		var clock string
		var lines []byte
		err := db.QueryRow("SELECT number, clock, source, language, mode, text, confidence, lines FROM scans WHERE "+condition+" LIMIT 1", number).
			Scan(&scan.Number, &clock, &scan.Source, &scan.Lang, &scan.Mode, &scan.Page.Text, &scan.Page.Confidence, &lines)
		if errors.Is(err, sql.ErrNoRows) {
			return ErrNotFound
		}
		if err != nil {
			return err
		}
		scan.Clock, err = time.Parse(time.RFC3339, clock)
		if err = errors.Join(err, json.Unmarshal(lines, &scan.Page.Lines)); err != nil {
			return fmt.Errorf("scan %d is damaged: %w", scan.Number, err)
		}
		return nil
	})
	return scan, err
}

// MarkSeenIn records a watched file as part of a commit. An empty key, as a camera gives, is ignored.
func MarkSeenIn(tx Tx, fileKey string) error {
	if fileKey == "" {
		return nil
	}
	_, err := tx.Exec("INSERT OR IGNORE INTO seen_files (key) VALUES (?)", fileKey)
	return err
}

// MarkSeen records a watched file that gave no scan, so that it is not tried again after a restart.
func (s *Store) MarkSeen(fileKey string) error {
	return s.Write(func(tx Tx) error { return MarkSeenIn(tx, fileKey) })
}

// Seen reports whether a watched file has been dealt with. If that cannot be known it says no,
// since reading a page twice is better than never.
func (s *Store) Seen(fileKey string) bool {
	var seen bool
	err := s.use(func(db *sql.DB) error {
		return db.QueryRow("SELECT EXISTS (SELECT 1 FROM seen_files WHERE key = ?)", fileKey).Scan(&seen)
	})
	return err == nil && seen
}
