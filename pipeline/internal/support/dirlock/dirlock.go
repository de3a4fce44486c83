// Package dirlock makes processes take turns at changing the files of a folder.
package dirlock

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"

	"vachak/pipeline/durable"
)

// Change makes a folder if need be, runs work while no other Change runs on it, and returns once the
// files that work added or removed would stay so through a power cut.
func Change(dir string, work func() error) error {
	if err := durable.MkdirAll(dir, 0o750); err != nil {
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
	return durable.SyncDir(dir)
}
