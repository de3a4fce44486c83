package store

import (
	"database/sql"
	"errors"
	"path/filepath"

	"vachak/pipeline/durable"
)

// Tx is the database, for the length of one Read or Write.
type Tx interface {
	Exec(query string, args ...any) (sql.Result, error)
	Query(query string, args ...any) (*sql.Rows, error)
	QueryRow(query string, args ...any) *sql.Row
}

// Refusal is an error in what was asked, not in the storage. Its text is meant for the person who asked.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Read runs work on one steady view of the data. Commits wait for it, so it should be brief.
func (s *Store) Read(work func(Tx) error) error {
	return s.use(func(db *sql.DB) error {
		// db.Begin would take the write lock. There is only one connection, so this is as safe.
		if _, err := db.Exec("BEGIN DEFERRED"); err != nil {
			return err
		}
		err := work(db)
		if _, ended := db.Exec("ROLLBACK"); ended != nil && err == nil {
			return ended
		}
		return err
	})
}

// Write commits all of work or none of it, and returns once the commit would survive a power cut.
// A station's store first prunes, if the disk is nearly full.
func (s *Store) Write(work func(Tx) error) error {
	return s.use(func(db *sql.DB) error {
		if err := s.prune(db, 0); err != nil {
			return err
		}
		return transact(db, func(tx *sql.Tx) error { return work(tx) })
	})
}

// KeepsFiles is false for a store in memory.
func (s *Store) KeepsFiles() bool { return !s.memory }

// Path is where a file of the data folder is.
func (s *Store) Path(name string) string { return filepath.Join(s.dir, name) }

// WriteFile returns once a file of the data folder would survive a power cut. Call it inside Write,
// so that no record is committed without its file.
func (s *Store) WriteFile(name string, data []byte) error {
	if s.memory {
		return nil
	}
	return writeDurably(s.Path(name), data)
}

// folderMode keeps notes and marks from the machine's other users.
const folderMode = 0o750

// writeDurably makes the file's folder if need be.
func writeDurably(path string, data []byte) error {
	if err := durable.MkdirAll(filepath.Dir(path), folderMode); err != nil {
		return err
	}
	return durable.WriteFile(path, data, 0o644)
}

// WritePicture is WriteFile, but gives ErrNoRoom rather than take the space that is kept for records.
func (s *Store) WritePicture(tx Tx, name string, data []byte) error {
	if !s.room().Takes(len(data)) {
		if err := s.prune(tx, len(data)); err != nil {
			return err
		}
		if !s.room().Takes(len(data)) {
			return ErrNoRoom
		}
	}
	return s.WriteFile(name, data)
}

// Remember keeps a value across restarts.
func (s *Store) Remember(key, value string) error {
	return s.Write(func(tx Tx) error { return remember(tx, key, value) })
}

// Recall returns what was last remembered under key, or "".
func (s *Store) Recall(key string) (value string, err error) {
	err = s.Read(func(tx Tx) error {
		value, err = recall(tx, key)
		return err
	})
	return value, err
}

func remember(tx Tx, key, value string) error {
	_, err := tx.Exec("REPLACE INTO memory (key, value) VALUES (?, ?)", key, value)
	return err
}

func recall(tx Tx, key string) (value string, err error) {
	if err := tx.QueryRow("SELECT value FROM memory WHERE key = ?", key).Scan(&value); !errors.Is(err, sql.ErrNoRows) {
		return value, err
	}
	return "", nil
}
