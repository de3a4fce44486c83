package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"

	"vachak/firmware/internal/station"
)

const (
	pingsPerTimeout = 4               // at least, so that one late ping does not cost a restart
	longestPingGap  = 5 * time.Second // whatever the timeout, so that a hung scan is still noticed

	powerOffFile = "poweroff"      // in the service's runtime folder, where the system looks for it
	powerOffWait = 2 * time.Minute // far longer than a Pi takes to shut down
)

func systemWatchdog() station.Watchdog {
	dog := station.Watchdog{Ping: func() { tellSystem(daemon.SdNotifyWatchdog) }, Every: longestPingGap}
	if timeout, err := daemon.SdWatchdogEnabled(false); err == nil && timeout >= time.Millisecond {
		dog.Every = min(dog.Every, timeout/pingsPerTimeout)
	}
	return dog
}

// tellSystem does nothing outside systemd. If it fails inside, systemd restarts the station.
func tellSystem(state string) { _, _ = daemon.SdNotify(false, state) }

// isService reports whether systemd runs the station, and so will start it again.
func isService() bool { return os.Getenv("NOTIFY_SOCKET") != "" }

// runtimeFolder is empty if the station has no way to power off.
func runtimeFolder() string { return os.Getenv("RUNTIME_DIRECTORY") }

// powerOff asks the system to power off, and waits to be stopped. If that never comes, it fails, so
// that the station is started again and is not left on and deaf.
func powerOff(ctx context.Context, runtimeFolder string, dog station.Watchdog) error {
	request := filepath.Join(runtimeFolder, powerOffFile)
	if err := os.WriteFile(request, nil, 0o644); err != nil {
		return fmt.Errorf("asking to power off: %w", err)
	}
	for start := time.Now(); time.Since(start) < powerOffWait; {
		dog.Ping()
		select {
		case <-time.After(dog.Every):
		case <-ctx.Done():
			return nil
		}
	}
	return errors.Join(errors.New("the system did not power off when asked"), os.Remove(request))
}
