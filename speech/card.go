package speech

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// likelyDevice names the card to play on, or is empty to leave that to ALSA. It is asked for each
// sound, so that a speaker can be plugged in at any time.
func likelyDevice() string {
	chosen := []string{"/etc/asound.conf", filepath.Join(os.Getenv("HOME"), ".asoundrc")}
	if session := os.Getenv("XDG_RUNTIME_DIR"); session != "" {
		chosen = append(chosen, filepath.Join(session, "pulse"), filepath.Join(session, "pipewire-0"))
	}
	// A person or a sound server has already said where sound goes.
	if slices.ContainsFunc(chosen, func(path string) bool { _, err := os.Stat(path); return err == nil }) {
		return ""
	}
	return bestCard(os.DirFS("/sys/class/sound"))
}

// bestCard prefers a card that someone has added to the Pi's own socket, which may be empty, and
// that to HDMI, since a station has no screen.
func bestCard(sound fs.FS) (device string) {
	outputs, _ := fs.Glob(sound, "pcmC*D*p") // the pattern is valid
	best := 0
	for _, output := range outputs {
		var card, number int
		if _, err := fmt.Sscanf(output, "pcmC%dD%dp", &card, &number); err != nil {
			continue
		}
		if rank := rankCard(sound, card); rank > best {
			best, device = rank, fmt.Sprintf("plughw:%d,%d", card, number)
			if card == 0 && number == 0 {
				device = "" // ALSA's default, which can be shared with other programs
			}
		}
	}
	return device
}

func rankCard(sound fs.FS, card int) int {
	const hdmi, socket, added, usb = 0, 1, 2, 3
	read := func(name string) string {
		text, _ := fs.ReadFile(sound, fmt.Sprintf("card%d/%s", card, name)) // what is missing says nothing
		return strings.ToLower(strings.TrimSpace(string(text)))
	}
	switch id := read("id"); {
	case strings.HasPrefix(read("device/modalias"), "usb:"):
		return usb
	case strings.Contains(id, "hdmi"), id == "b1", id == "b2": // the last two with the Pi's older driver
		return hdmi
	case id == "headphones", id == "loopback":
		return socket
	}
	return added
}
