package speech

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheCardWithASpeakerIsFound(t *testing.T) {
	for cards, want := range map[string]string{
		"":                                       "",
		"vc4hdmi0 vc4hdmi1":                      "",
		"Headphones vc4hdmi0":                    "",
		"vc4hdmi0 vc4hdmi1 Headphones":           "plughw:2,0",
		"Headphones vc4hdmi0 MAX98357A":          "plughw:2,0",
		"vc4hdmi0 Headphones usb-microphone":     "plughw:1,0",
		"Headphones usb-microphone usb-speaker":  "plughw:2,0",
		"usb-microphone vc4hdmi0 usb-speaker b1": "plughw:2,0",
	} {
		sound := fstest.MapFS{}
		for card, id := range strings.Fields(cards) {
			bus, _, _ := strings.Cut(id, "-")
			sound[fmt.Sprintf("card%d/id", card)] = &fstest.MapFile{Data: []byte(id + "\n")}
			sound[fmt.Sprintf("card%d/device/modalias", card)] = &fstest.MapFile{Data: []byte(bus + ":")}
			if id != "usb-microphone" {
				sound[fmt.Sprintf("pcmC%dD0p", card)] = &fstest.MapFile{}
			}
		}
		if got := bestCard(sound); got != want {
			t.Errorf("of %q, chose %q, want %q", cards, got, want)
		}
	}
}
