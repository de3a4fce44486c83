package store

import (
	"errors"
	"fmt"
	"os"
	"syscall"
)

// DatabasePath is where the records are.
func (s *Store) DatabasePath() string { return s.Path(databaseName) }

// InUse reports whether a station is running on a data folder. It changes nothing there.
func InUse(dir string) bool {
	folder, err := os.Open(dir)
	if err != nil {
		return false
	}
	defer folder.Close()
	return errors.Is(syscall.Flock(int(folder.Fd()), syscall.LOCK_SH|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

// Verify has SQLite check every page and index of the database. Commits wait until it has.
func (s *Store) Verify() error {
	return s.Read(func(tx Tx) error {
		var verdict string
		if err := tx.QueryRow("PRAGMA integrity_check(1)").Scan(&verdict); err != nil || verdict == "ok" {
			return err
		}
		return fmt.Errorf("%s is damaged: %q", databaseName, verdict)
	})
}
