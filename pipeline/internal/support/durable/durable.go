// Package durable changes the files of a folder so that a power cut leaves each whole, and so that
// two processes take turns.
package durable

import (
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// Change makes a folder if need be, runs work while no other Change runs on it, and returns once
// what work wrote with Write, or removed, would survive a power cut.
func Change(dir string, work func() error) error {
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer folder.Close() // which unlocks it
	for err = unix.EINTR; errors.Is(err, unix.EINTR); {
		err = unix.Flock(int(folder.Fd()), unix.LOCK_EX)
	}
	if err == nil {
		err = work()
	}
	if err != nil {
		return err
	}
	// The folder itself may be new. A parent that cannot be opened was not written to.
	if parent, err := os.Open(filepath.Dir(filepath.Clean(dir))); err == nil {
		_ = parent.Sync()
		_ = parent.Close()
	}
	return folder.Sync()
}

// Write replaces a file within a Change. The temporary name is fixed, so that what one power cut
// leaves behind goes with the next write.
func Write(path string, data []byte) error {
	file, err := os.Create(filepath.Join(filepath.Dir(path), ".writing"))
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		return os.Rename(file.Name(), path)
	}
	_ = os.Remove(file.Name())
	return err
}
