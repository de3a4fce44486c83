package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

const (
	largestReserve = 200 << 20 // bytes kept free, so that the system and its journal can still write
	reserveDivisor = 10        // a disk too small for that keeps one part in so many

	// The last quarter of the reserve is for the records, so that marks can be corrected on a disk
	// that takes no more pictures.
	recordsDivisor = 4
)

// ErrNoRoom means that pruning has done all that it may, and a picture still does not fit.
var ErrNoRoom = fmt.Errorf("the disk is full, and no more pictures may be pruned: %w", syscall.ENOSPC)

// Room is the space on a disk, in bytes.
type Room struct{ Free, Size int64 }

// Reserve is the free space under which old pictures are pruned.
func (r Room) Reserve() int64 { return min(largestReserve, r.Size/reserveDivisor) }

// Takes reports whether a file of that many bytes would leave enough for the records.
// A file system that gives no size is left to refuse for itself.
func (r Room) Takes(bytes int) bool {
	return r.Size == 0 || r.Free-int64(bytes) >= r.Reserve()/recordsDivisor
}

// RoomAt measures the disk that holds a folder, or that would if the folder were made.
func RoomAt(dir string) (Room, error) {
	var disk syscall.Statfs_t
	err := syscall.Statfs(dir, &disk)
	if parent := filepath.Dir(dir); errors.Is(err, os.ErrNotExist) && parent != dir {
		return RoomAt(parent)
	}
	if err != nil {
		return Room{}, fmt.Errorf("measuring the disk: %w", err)
	}
	blocks := func(count uint64) int64 { return int64(count * uint64(disk.Frsize)) }
	return Room{Free: blocks(disk.Bavail), Size: blocks(disk.Blocks)}, nil
}

// room is the zero Room if the disk cannot be measured, which prunes nothing and refuses nothing.
func (s *Store) room() Room {
	if s.memory {
		return Room{}
	}
	room, _ := s.measure(s.dir)
	return room
}
