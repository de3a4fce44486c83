package app

import (
	"errors"
	"io"
	"log"
	"testing"

	"periph.io/x/conn/v3/gpio"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
)

func TestAServiceWaitsForPinsThatARunByHandRefuses(t *testing.T) {
	config, host := settings.Panel{Use: "gpio", Scan: "GPIO17"}, Host{Pin: func(string) gpio.PinIO { return nil }}
	t.Setenv("NOTIFY_SOCKET", "")
	if _, _, err := newPanel(config, host, log.New(io.Discard, "", 0)); !errors.Is(err, panel.ErrNoGPIO) && !panel.PinsDenied() {
		t.Errorf("by hand: %v", err)
	}
	t.Setenv("NOTIFY_SOCKET", "set")
	face, _, err := newPanel(config, host, log.New(io.Discard, "", 0))
	if _, waits := face.(*panel.Late); !waits {
		t.Errorf("as a service: a %T, %v", face, err)
	}
}
