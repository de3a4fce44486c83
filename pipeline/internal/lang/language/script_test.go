package language

import (
	"testing"

	"golang.org/x/text/unicode/norm"
)

func TestKindOf(t *testing.T) {
	for text, want := range map[string]Kind{
		"૭": Digit, "ક": Letter, "ક્ષ": Letter, "અં": Letter, "કં": Signed, "ક્ષૌ": Signed,
		"": 0, "ા": 0, "૭ા": 0, "ઇા": 0, "કક": 0, "क": 0,
	} {
		if got := Gujarati.KindOf(text); got != want {
			t.Errorf("%q is kind %d, want %d", text, got, want)
		}
	}
}

func TestEveryGlyphIsNFCAndOfOneScript(t *testing.T) {
	for _, script := range Scripts {
		for _, text := range script.Bases() {
			if !norm.NFC.IsNormalString(text) || ScriptOf(text) != script {
				t.Errorf("%q of %s", text, script.Name)
			}
		}
	}
}

func TestWesternDigits(t *testing.T) {
	if got := WesternDigits("૦૯ ०९.５ ક9"); got != "09 09.5 ક9" {
		t.Errorf("got %q", got)
	}
}
