package panel

import (
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/host/v3"
)

const (
	chipPattern = "/dev/gpiochip*"

	udevWait  = 2 * time.Second // for the other chips, once one has been given its group
	stdinWait = time.Second     // for another file to let go of descriptor 0
	lookEvery = 20 * time.Millisecond
)

// HostPin returns the pin of this machine that has the name, or nil. It may be asked again after a nil,
// since at boot the chips are there before udev has let anyone use them.
func HostPin(name string) gpio.PinIO {
	if pin := gpioreg.ByName(name); pin != nil {
		return pin
	}
	// periph looks for chips only once in a process, so it must not look too soon.
	if usable, _ := countChips(); usable > 0 {
		loadDrivers()
	}
	return gpioreg.ByName(name)
}

// PinsDenied reports whether the machine has GPIO chips, none of which this user may use.
func PinsDenied() bool {
	usable, denied := countChips()
	return usable == 0 && denied > 0
}

func countChips() (usable, denied int) {
	paths, _ := filepath.Glob(chipPattern) // the pattern is valid
	for _, path := range paths {
		if chip, err := os.Open(path); err == nil {
			_ = chip.Close()
			usable++
		} else if errors.Is(err, fs.ErrPermission) {
			denied++
		}
	}
	return usable, denied
}

var loadDrivers = sync.OnceFunc(func() {
	waitUntil(udevWait, func() bool { _, denied := countChips(); return denied == 0 })
	defer keepStdin()()
	if _, err := host.Init(); err != nil {
		slog.Warn("GPIO drivers did not load", "cause", err)
	}
})

// keepStdin undoes a fault of periph v3.8.5, which closes descriptor 0 when it meets one chip under two names,
// as it does on Pi OS. Keys would be lost, and a line that was then given descriptor 0 would count as not
// requested, and be found busy at its next use.
func keepStdin() (restore func()) {
	const aboveStderr = 3
	kept, err := unix.FcntlInt(0, unix.F_DUPFD_CLOEXEC, aboveStderr)
	if err != nil {
		return func() {}
	}
	return func() {
		defer func() { _ = unix.Close(kept) }()
		// Another goroutine may have opened a file as descriptor 0 meanwhile, which dup2 would take from it.
		waitUntil(stdinWait, func() bool {
			if lowest, err := unix.Dup(kept); err == nil && lowest != 0 {
				_ = unix.Close(lowest)
			}
			var was, is unix.Stat_t
			return unix.Fstat(kept, &was) == nil && unix.Fstat(0, &is) == nil && was.Dev == is.Dev && was.Ino == is.Ino
		})
	}
}

func waitUntil(limit time.Duration, done func() bool) {
	for start := time.Now(); !done() && time.Since(start) < limit; {
		time.Sleep(lookEvery)
	}
}
