// Package durable writes files so that a power cut leaves each whole: as it was, or as it was meant to be.
package durable

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// WriteFile replaces a file in one step, and returns once that would survive a power cut. A new file gets
// perm, less the umask; one that is replaced keeps its own. Writers of the same path take turns.
//
// The data goes first to ".NAME.tmp" in the same folder. That name is fixed, so that whatever a power cut
// leaves behind goes with the next write. An error is an *fs.PathError that names path.
func WriteFile(path string, data []byte, perm fs.FileMode) error {
	dir := filepath.Dir(path)
	err := replace(path, filepath.Join(dir, "."+filepath.Base(path)+".tmp"), data, perm)
	if err == nil {
		err = SyncDir(dir)
	}
	if err == nil {
		return nil
	}
	if errno, ok := errors.AsType[unix.Errno](err); ok {
		err = errno // the temporary name would only confuse
	}
	return &fs.PathError{Op: "writing", Path: path, Err: err}
}

func replace(path, temporary string, data []byte, perm fs.FileMode) error {
	file, err := claim(temporary, perm)
	if err != nil {
		return err
	}
	defer file.Close() // after the rename, since it holds the lock; Sync has reported any fault
	if old, err := os.Lstat(path); err == nil && old.Mode().IsRegular() {
		_ = file.Chmod(old.Mode().Perm()) // FAT has no permissions to keep
	}
	_, err = file.Write(data)
	if err == nil {
		err = file.Sync()
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}

// claim returns the temporary file, locked and empty. It waits for any other writer that has it.
func claim(temporary string, perm fs.FileMode) (*os.File, error) {
	for {
		file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|unix.O_NOFOLLOW, perm)
		if err != nil {
			return nil, err
		}
		// A file system that has no locks is still written to.
		if err := unix.Flock(int(file.Fd()), unix.LOCK_EX); errors.Is(err, unix.EINTR) {
			_ = file.Close()
			continue
		}
		mine, err := isStillAt(file, temporary)
		if mine && err == nil {
			err = file.Truncate(0)
		}
		if mine && err == nil {
			return file, nil
		}
		_ = file.Close()
		if err != nil {
			return nil, err
		}
	}
}

// isStillAt is false if the writer that held the lock before has renamed or removed the file.
func isStillAt(file *os.File, path string) (bool, error) {
	opened, err := file.Stat()
	if err != nil {
		return false, err
	}
	named, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil && os.SameFile(opened, named), err
}

// MkdirAll is os.MkdirAll, but returns once each new folder would survive a power cut.
func MkdirAll(dir string, perm fs.FileMode) error {
	parent := filepath.Dir(filepath.Clean(dir))
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || parent == dir {
		return err
	}
	if err := MkdirAll(parent, perm); err != nil {
		return err
	}
	if err := os.Mkdir(dir, perm); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return SyncDir(parent)
}

// SyncDir returns once the names in a folder, and the removal of any, would survive a power cut. It does
// nothing for a folder that may be written to but not read, or on a file system that cannot sync folders.
func SyncDir(dir string) error {
	folder, err := os.Open(dir)
	if err == nil {
		defer folder.Close()
		err = folder.Sync()
	}
	if errors.Is(err, unix.EACCES) || errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
