package station

import (
	"os"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"
)

const pingsPerTimeout = 4 // at least

// watchdog is systemd's. It restarts a station that has stopped pinging it.
type watchdog struct {
	ping  func()
	every time.Duration
}

func systemWatchdog() watchdog {
	dog := watchdog{ping: func() { tellSystem(daemon.SdNotifyWatchdog) }, every: tickEvery}
	if timeout, err := daemon.SdWatchdogEnabled(false); err == nil && timeout >= time.Millisecond {
		dog.every = min(dog.every, timeout/pingsPerTimeout)
	}
	return dog
}

// tellSystem does nothing outside systemd. If it fails inside, systemd restarts the station.
func tellSystem(state string) { _, _ = daemon.SdNotify(false, state) }

// isService reports whether systemd runs the station, and so will start it again.
func isService() bool { return os.Getenv("NOTIFY_SOCKET") != "" }

// runtimeFolder is empty if the station has no way to power off.
func runtimeFolder() string { return os.Getenv("RUNTIME_DIRECTORY") }
