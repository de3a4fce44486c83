package speech

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"
)

func TestProseIsConnectedSpeech(t *testing.T) {
	for _, c := range []struct{ lang, text, want string }{
		{"hi", "राम के पास भी 5 आम हैं ।", "राम के पास भी ५ आम हैं।"},
		{"ne", "म घर जान्छु।तिमी? हो!!", "म घर जान्छु। तिमी? हो!"},
		{"gu", `તે "કાલે" (સવારે) આવશે; ૧૫મી તારીખે.`, "તે, કાલે, સવારે, આવશે, ૧૫ મી તારીખે."},
		{"hi", "। माता-पिता 2.5 किलो 50% लाए", "माता पिता २ दशमलव ५ किलो ५० प्रतिशत लाए"},
		{"hi", "कमरा 20 5 दिन", "कमरा २०, ५ दिन"},
		{"ne", "मिति: २०८१/५/१२ मा", "मिति, २०८१, ५, १२ मा"},
		{"en", "call 98765 43210. or 984-123-4567", "call 9 8 7 6 5, 4 3 2 1 0. or 9 8 4, 1 2 3, 4 5 6 7"},
		{"en", "pay 250000 or 10000-20000/-", "pay 250000 or 10000 to 20000 rupees"},
		{"hi", "कल ?सुबह आना ?।", "कल <doubt> सुबह आना।"},
		{"hi", "कल ?७ बजे", "कल <doubt> शायद ७ बजे"},
		{"hi", "कल \uFFFD। सु\uFFFDह", "कल, अस्पष्ट। सु, अस्पष्ट, ह"},
		{"en", "<break/> say", "break, say"},
	} {
		if got := (Wording{Lang: c.lang}).Lines(words(c.text)).String(); got != c.want {
			t.Errorf("%s %q: said %q, want %q", c.lang, c.text, got, c.want)
		}
	}
}

func TestASentenceRunsOnOverTheEndOfALine(t *testing.T) {
	length := func(text string) int {
		sound, err := Voice{}.Render(t.Context(), Wording{Lang: "hi"}.Lines(words(text)))
		if err != nil {
			t.Fatal(err)
		}
		return len(sound.samples)
	}
	if open, closed := length("कल सुबह"), length("कल सुबह।"); open >= closed {
		t.Errorf("%d samples with no full stop, and %d with one", open, closed)
	}
}

func TestSpelling(t *testing.T) {
	for _, c := range []struct{ lang, text, want string }{
		{"hi", "धर्म,", "ध, रेफ, म, अल्पविराम"},
		{"hi", "ज़रूर", "ज, नुक़्ता, र, बड़े ऊ की मात्रा, र"},
		{"ne", "गर्\u200dयो", "ग, संयुक्त अक्षर, र, हलन्त, जोड्ने चिह्न, य, ओकार"},
		{"ne", "छन्।", "छ, न, हलन्त, पूर्णविराम"},
		{"gu", "પ્રશ્ન?", "જોડાક્ષર, પ, ખોડો, ર, જોડાક્ષર, શરણાઈનો શ, ખોડો, ન, પ્રશ્નચિહ્ન"},
		{"gu", "૧.૫ 15 १.", "૧, પોઇન્ટ, ૫ અંગ્રેજી આંકડા, ૧, ૫ દેવનાગરી આંકડા, ૧, પૂર્ણવિરામ"},
		{"gu", "कि", "ક, હ્રસ્વ અજ્જુ"},
		{"hi", "Rs&₹¾", "कैपिटल R, s, ऐंड का चिह्न, रुपये का चिह्न, तीन चौथाई"},
		{"en", "[[\x01", "open bracket, open bracket"},
	} {
		if got := (Wording{Lang: c.lang}).Spell(words(c.text)).String(); got != c.want {
			t.Errorf("%s %q: spelled %q, want %q", c.lang, c.text, got, c.want)
		}
	}
}

func TestEveryCharacterIsSpelledApart(t *testing.T) {
	const shared = `।॥,.-?!:;()"'/%+=₹½¼¾&@*#0123456789` + "\u200c\u200d\uFFFD"
	for lang, block := range map[string]rune{"gu": gujaratiBlock, "ne": devanagariBlock, "hi": devanagariBlock} {
		characters := []rune(shared)
		for r := block + 1; r <= block+0x70; r++ {
			vedic := r == 'ऄ' || r == 'ऺ' || r == 'ऻ' || r == 'ॎ' || r == 'ॏ' || r >= '॑' && r <= 'ॗ'
			if unicode.In(r, unicode.Gujarati, unicode.Devanagari) && !vedic {
				characters = append(characters, r)
			}
		}
		var text strings.Builder
		for _, r := range characters {
			said := Wording{Lang: lang}.Spell([]Word{{Text: string(r)}}).Text()
			if said == (Wording{Lang: lang}).book().Words.Rare {
				t.Errorf("%s has no name for %U", lang, r)
			}
			text.WriteString(strings.ReplaceAll(said, ",", "") + "\n\n")
		}
		sounds := slices.DeleteFunc(strings.Split(phonemes(t, lang, text.String()), "\n"), func(s string) bool { return strings.TrimSpace(s) == "" })
		if len(sounds) != len(characters) {
			t.Fatalf("%s: %d characters make %d sounds", lang, len(characters), len(sounds))
		}
		for i, sound := range sounds {
			if first := slices.Index(sounds, sound); first != i || strings.Contains(sound, "(") {
				t.Errorf("%s: %q and %q are said as %s", lang, characters[first], characters[i], sound)
			}
		}
	}
}

func TestSpellingPassesOverNothingAndObeysNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("1૪५.,[]<\u200d\uFFFDકા્રर्क़ि॑a"))).Draw(t, "text")
		said := Wording{Lang: "hi"}.Spell([]Word{{Text: text}}).Text()
		// Only reph has one name for two characters.
		least := len([]rune(text)) - strings.Count(text, "र्") - strings.Count(text, "ર્")
		if strings.ContainsAny(said, "[]<\uFFFD") || strings.Count(said, pause)+1 < least {
			t.Fatalf("%q is spelled %q", text, said)
		}
	})
}

// The English prompts are followed by a scripted listener, so the others must send theirs the same way.
func TestEveryLanguageNamesTheSameButtons(t *testing.T) {
	ordinals := map[string]string{
		"en": "first second third fourth fifth", "gu": "પહેલું બીજું ત્રીજું ચોથું પાંચમું",
		"hi": "पहला दूसरा तीसरा चौथा पाँचवाँ", "ne": "पहिलो दोस्रो तेस्रो चौथो पाँचौँ",
	}
	patterns := map[string]string{
		"en": `(?:hold the )?(\S+) button`, "gu": `(\S+) બટન(?: દબાવી રાખો)?`,
		"hi": `(\S+) बटन(?: दबाए रखिए)?`, "ne": `(\S+) बटन(?:(?: एकछिन)? थिचेर राख्नुहोस्)?`,
	}
	presses := func(lang string, prompt Prompt) (named [][2]int) {
		for _, match := range regexp.MustCompile(patterns[lang]).FindAllStringSubmatch(phrasebooks()[lang].Prompts[prompt], -1) {
			if button := slices.Index(strings.Fields(ordinals[lang]), match[1]); button >= 0 {
				named = append(named, [2]int{button, min(1, len(strings.Fields(match[0]))-2)})
			}
		}
		return named
	}
	for prompt := range promptTones {
		for _, lang := range languages {
			if got, want := presses(lang, prompt), presses("en", prompt); !slices.Equal(got, want) {
				t.Errorf("%s %s names the buttons and holds %v, want %v", lang, prompt, got, want)
			}
		}
	}
}

func TestEachVolumeIsLouderAndNoneWrapsAround(t *testing.T) {
	before := 0.0
	for volume := LowestVolume; volume <= HighestVolume; volume++ {
		sound, err := Voice{Volume: volume}.Render(t.Context(), Script{{tone: toneFault}})
		peak := float64(slices.Max(sound.samples))
		if err != nil || peak <= before || peak < 1000 {
			t.Errorf("volume %d peaks at %v after %v: %v", volume, peak, before, err)
		}
		before = peak
		extremes := []int16{math.MinInt16, math.MaxInt16}
		if amplify(extremes, volume); extremes[0] >= 0 || extremes[1] <= 0 {
			t.Errorf("volume %d turns full scale into %v", volume, extremes)
		}
	}
}
