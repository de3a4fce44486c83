package orthography

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/language"
)

var gu, deva = language.Gujarati, language.Devanagari

func TestSymbolsComeAsTheEyeMeetsThem(t *testing.T) {
	for _, test := range []struct {
		script        *language.Script
		text, symbols string
	}{
		{deva, "किताब", "िकताब"},
		{deva, "स्थिति", "िस्थित"},
		{deva, "धर्मों", "धमाे^ं"},
		{deva, "आर्थिक", "अािथ^क"},
		{deva, "ऐनक और", "एेनक अाैर"},
		{deva, "गर्\u200dयो", "गर्याे"},
		{deva, "छन्।", "छन्।"},
		{deva, "पढ़ाई", "पढ़ाई"},
		{gu, "એક ઓરડો", "अेक अाेरडाे"},
		{gu, "૧૨/3 સૂર્ય।", "१२/3 सूय^।"},
	} {
		if symbols, ok := Visual(test.text, test.script); !ok || symbols != test.symbols {
			t.Errorf("%s gives %s (well formed: %v), want %s", test.text, symbols, ok, test.symbols)
		}
		if text := Logical(test.symbols, test.script); text != test.text {
			t.Errorf("%s gives %+q, want %+q", test.symbols, text, test.text)
		}
	}
}

func TestBrokenSyllablesAreRefused(t *testing.T) {
	for _, symbols := range []string{"ाक", "ि", "िअ", "कीी", "कुे", "क््", "कंं", "क्ं", "अ^", "िका", "िक्", "१ा", "अे", "एै", "क ं", "aा", "é"} {
		if WellFormed(symbols, deva) {
			t.Errorf("%s passed", symbols)
		}
	}
	if WellFormed("ए", gu) {
		t.Error("Gujarati has no ए of its own: it writes અ with a sign")
	}
}

// Whatever the grammar lets the search say must be text that reads back as the same symbols.
func TestWellFormedSymbolsSurviveTheRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	pool := slices.Concat(Symbols, []rune(strings.Repeat("ािे्^ंर", 8)))
	for i := range 4000 {
		script := []*language.Script{gu, deva}[i%2]
		var state State
		var symbols string
		for length := 1 + rng.IntN(10); length > 0 || !state.Complete(); {
			symbol := pool[rng.IntN(len(pool))]
			if next, ok := state.Next(symbol, script); ok {
				state, symbols, length = next, symbols+string(symbol), length-1
			}
		}
		if strings.Contains(symbols, "र\u093c्") { // another spelling of the eyelash ra
			continue
		}
		text := Logical(symbols, script)
		if back, ok := Visual(text, script); !ok || back != symbols {
			t.Fatalf("%+q became %+q and then %+q", symbols, text, back)
		}
	}
}

func TestOnlyNepaliVerbEndingsGetAnEyelash(t *testing.T) {
	for typed, want := range map[string]string{"गर्यो": "गर्\u200dयो", "पुर्याउनु": "पुर्\u200dयाउनु", "कार्य": "कार्य", "कार्यालय": "कार्यालय"} {
		if got := WithEyelash(typed); got != want {
			t.Errorf("%s became %+q", typed, got)
		}
	}
}

func FuzzVisual(f *testing.F) {
	for _, seed := range []string{"र्थिं", "ક્ષ્મી", "ि्", "^", "ऱ्य", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		symbols, ok := Visual(text, deva)
		if !ok {
			return
		}
		var joined string
		for _, syllable := range Syllables(symbols) {
			joined += syllable.Symbols()
		}
		if joined != symbols {
			t.Errorf("the syllables of %+q join into %+q", symbols, joined)
		}
	})
}
