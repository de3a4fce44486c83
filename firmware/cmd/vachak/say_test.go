package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestSayPrintsWhatTheVoiceIsGiven(t *testing.T) {
	for _, c := range []struct{ lang, text, want string }{
		{"gu", "મકાન 12/45, ભાડું ₹ 1,25,000/-", "મકાન ૧૨ બાય ૪૫, ભાડું ૧૨૫૦૦૦ રૂપિયા\n"},
		{"ne", "२०८१।५।१२\r\nडा. राई २-३ दिन", "मिति २०८१, ५, १२\nडाक्टर राई २ देखि ३ दिन\n"},
		{"hi", "१/२ गोली, चीनी -40", "आधा गोली, चीनी, ४०\n"},
		{"en", "-5 degrees at 10:30, [[Rs.250000]]", "minus 5 degrees at 10 30, 2 lakh 50 thousand rupees\n"},
	} {
		if status, out, log := invoke(t, "say", "--lang", c.lang, "--words", "--", c.text); status != 0 || out != c.want {
			t.Errorf("%q: status %d, %q, want %q: %s", c.text, status, out, c.want, log)
		}
	}
}

func TestSayWritesSoundAndRefusesWhatIsNoText(t *testing.T) {
	file := filepath.Join(t.TempDir(), "said.wav")
	status, out, log := invoke(t, "say", "--lang", "gu", "--wav", file, "રૂ.", "૪૫")
	if wav, _ := os.ReadFile(file); status != 0 || out != "" || !bytes.HasPrefix(wav, []byte("RIFF")) || len(wav) < 20_000 {
		t.Errorf("status %d, %d bytes: %s%s", status, len(wav), out, log)
	}
	for _, text := range []string{" ", "\uFEFF\r\n"} {
		if status, _, log := invoke(t, "say", "--lang", "gu", "--words", text); status != exitFailed || log == "" {
			t.Errorf("%q: status %d, %q", text, status, log)
		}
	}
}
