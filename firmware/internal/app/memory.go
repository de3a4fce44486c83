package app

// #include <malloc.h>
import "C"

import (
	"os"
	"runtime/debug"
)

const (
	// goMemory, in bytes, leaves room, under 300 MB, for the shared libraries and for what OpenCV allocates.
	// It is soft: a scan that needs more takes more.
	goMemory = 150 << 20

	ownMapping = 1 << 20 // bytes, from which a block that OpenCV frees goes straight back to the system
	arenas     = 2       // malloc would otherwise keep one, with its freed blocks, for each thread
)

// SpareMemory fits the station into a 512 MB Pi. It returns a function that lifts Go's limit again.
func SpareMemory() (lift func()) {
	C.mallopt(C.M_MMAP_THRESHOLD, ownMapping)
	C.mallopt(C.M_ARENA_MAX, arenas)
	if os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	before := debug.SetMemoryLimit(goMemory)
	return func() { debug.SetMemoryLimit(before) }
}
