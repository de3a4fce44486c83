// Package store keeps a data folder: records in SQLite, and their pictures beside it.
package store

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"github.com/mattn/go-sqlite3"
	"golang.org/x/sys/unix"

	"vachak/pipeline/durable"
)

const databaseName = "vachak.db"

var (
	// ErrInUse means that another station is running on the same data.
	ErrInUse = errors.New("another vachak is already running on this data: stop it, or set another storage.folder")

	// ErrNewer means that the data is in a format that this version does not know.
	ErrNewer = errors.New("the data was written by a newer vachak: upgrade this one")

	// ErrNotFound means that there is no such scan.
	ErrNotFound = errors.New("no such scan")
)

// Store is a data folder. It connects when first used and again after any failure, so it outlives a
// disk that is missing, full or replaced. It is safe for concurrent use.
type Store struct {
	dir    string
	writer bool
	memory bool

	measure func(dir string) (Room, error)

	mu       sync.Mutex
	lock     *os.File // the folder itself, locked for as long as a writer lives
	db       *sql.DB
	opened   os.FileInfo // the file that db has open
	writable bool        // when it was opened
}

// NewWriter returns the store of a station, which creates the folder and has it to itself.
func NewWriter(dir string) *Store { return &Store{dir: dir, writer: true, measure: RoomAt} }

// NewReader returns a store for reading beside a running station.
func NewReader(dir string) *Store { return &Store{dir: dir, measure: RoomAt} }

// NewMemory returns a store that touches no disk, keeps no files, and ends when it is closed.
func NewMemory() *Store { return &Store{writer: true, memory: true} }

// Check connects, and for a writer proves that the disk takes a commit and has room for pictures.
func (s *Store) Check() error {
	if !s.writer {
		return s.use(func(*sql.DB) error { return nil })
	}
	return s.Write(func(tx Tx) error {
		if !s.room().Takes(0) {
			return ErrNoRoom
		}
		_, err := tx.Exec(fmt.Sprintf("PRAGMA user_version = %d", len(migrations)))
		return err
	})
}

// Close releases the folder.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.disconnect()
	if s.lock != nil {
		err = errors.Join(err, s.lock.Close())
		s.lock = nil
	}
	return err
}

// IsFull reports whether err was caused by a lack of space.
func IsFull(err error) bool {
	if cause, ok := errors.AsType[sqlite3.Error](err); ok {
		return cause.Code == sqlite3.ErrFull || cause.SystemErrno == syscall.ENOSPC
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

func (s *Store) use(work func(*sql.DB) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.connect()
	if err == nil {
		err = work(s.db)
	}
	if _, refused := errors.AsType[Refusal](err); err == nil || refused || s.memory || errors.Is(err, ErrNotFound) {
		return err
	}
	_ = s.disconnect() // err says more
	return fmt.Errorf("%s: %w", s.dir, err)
}

func (s *Store) connect() error {
	if s.memory {
		return s.connectMemory()
	}
	path := filepath.Join(s.dir, databaseName)
	// A commit to a file that has been removed or covered by a mount would save nothing.
	// SQLite opens a read-only disk for reading, and would not notice that it can be written again.
	writable := unix.Access(path, unix.W_OK) == nil
	if s.db != nil && isAt(s.opened, path) && writable == s.writable {
		return nil
	}
	_ = s.disconnect()
	if s.writer {
		if err := s.claim(); err != nil {
			return err
		}
	} else if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		return errors.New("no station has stored scans here")
	}
	// The rollback journal keeps the database in one file, which can be copied and works on any
	// filesystem. EXTRA also syncs the folder, without which a commit can be undone by a power cut.
	absolute, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	address := url.URL{Scheme: "file", Path: absolute, RawQuery: "_synchronous=EXTRA&_busy_timeout=5000&_txlock=immediate&_foreign_keys=on&_secure_delete=on&_stmt_cache_size=32"}
	if s.db, err = sql.Open("sqlite3", address.String()); err != nil {
		return err
	}
	s.db.SetMaxOpenConns(1)
	if err := migrate(s.db, migrations, s.writer); err != nil {
		return err
	}
	s.writable = unix.Access(path, unix.W_OK) == nil
	s.opened, err = os.Stat(path)
	if err != nil || !s.writer {
		return err
	}
	return s.removeOrphans(s.db)
}

func (s *Store) connectMemory() (err error) {
	if s.db != nil {
		return nil
	}
	if s.db, err = sql.Open("sqlite3", ":memory:?_foreign_keys=on&_stmt_cache_size=32"); err != nil {
		return err
	}
	s.db.SetMaxOpenConns(1)
	return migrate(s.db, migrations, true)
}

// claim creates and locks the folder. The kernel drops the lock when the process ends, however it does.
func (s *Store) claim() error {
	if s.lock != nil {
		if locked, err := s.lock.Stat(); err == nil && isAt(locked, s.dir) {
			return nil
		}
		_ = s.lock.Close()
		s.lock = nil
	}
	if err := durable.MkdirAll(s.dir, folderMode); err != nil {
		return err
	}
	folder, err := os.Open(s.dir)
	if err != nil {
		return err
	}
	if err := syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		_ = folder.Close()
		if errors.Is(err, syscall.EWOULDBLOCK) {
			return ErrInUse
		}
		return fmt.Errorf("locking: %w", err)
	}
	s.lock = folder
	return nil
}

func (s *Store) disconnect() error {
	if s.db == nil {
		return nil
	}
	db := s.db
	s.db = nil
	return db.Close()
}

func isAt(file os.FileInfo, path string) bool {
	now, err := os.Stat(path)
	return err == nil && os.SameFile(file, now)
}
