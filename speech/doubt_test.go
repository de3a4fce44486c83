package speech

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestDoubtLeavesASentenceWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sure := words("कल सुबह, राम के घर (Bank) आना।")
		unsure, doubted := slices.Clone(sure), false
		for i := range unsure {
			unsure[i].Doubtful = rapid.Bool().Draw(t, "doubtful")
			doubted = doubted || unsure[i].Doubtful
		}
		hindi := Wording{Lang: "hi"}
		script := hindi.Lines(unsure)
		if len(script) != 1 || script.Text() != hindi.Lines(sure).Text() || script.HasDoubt() != doubted {
			t.Fatalf("said %q in %d parts", script, len(script))
		}
	})
}

func TestADoubtAnywhereInANumberIsSaidOnce(t *testing.T) {
	sayings(t, `
		en | pay ?₹ 40 now | pay <doubt> perhaps 40 rupees now
		en | pay ?₹ ?2 ?lakh. | pay <doubt> perhaps 2 lakh rupees.
		en | take ?½ daily | take <doubt> perhaps half daily
		en | room 20 ?5 | room 20, <doubt> perhaps 5`)
}

// The voice itself shows when a word is said: by how long it takes over the words up to it.
func TestTheToneSoundsWithItsWord(t *testing.T) {
	for lang, sentence := range map[string]string{
		"gu": "કાલે સવારે દવા લઈને નિશાળે આવજો", "ne": "भोलि बिहान औषधि लिएर विद्यालय आउनू",
		"hi": "कल सुबह दवाई लेकर अस्पताल आना", "en": "Bring the medicine home tomorrow morning",
	} {
		render := func(line []Word) []int16 {
			sound, err := Voice{}.Render(t.Context(), Wording{Lang: lang}.Lines(line))
			if err != nil {
				t.Fatal(err)
			}
			return sound.samples
		}
		line := words(sentence)
		plain, start := render(line), 0
		for i := range line {
			upTo := spokenStretches(render(line[:i+1]))
			end := upTo[len(upTo)-1].end
			doubted := slices.Clone(line)
			doubted[i].Doubtful = true
			tone := doubtTimes(plain, Wording{Lang: lang}.Lines(doubted)[0].marked)[0]
			if middle := (tone.start + tone.end) / 2; middle < start || middle > end {
				t.Errorf("%s is said in samples %d to %d, and the tone sounds in %v", line[i].Text, start, end, tone)
			}
			start = end
			if i != 2 {
				continue
			}
			mixed := render(doubted)
			if len(mixed) != len(plain) || !slices.Equal(mixed[:tone.start], plain[:tone.start]) ||
				!slices.Equal(mixed[tone.end:], plain[tone.end:]) || slices.Equal(mixed, plain) {
				t.Errorf("%s: the tone is not the one change to the sound", lang)
			}
		}
	}
}

func TestTheToneFitsAnySound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("??  क्ाa1,"))).Draw(t, "text")
		samples := rapid.SliceOf(rapid.Int16()).Draw(t, "samples")
		for _, p := range (Wording{Lang: "hi"}).Lines(words(text)) {
			times := doubtTimes(samples, p.marked)
			for _, tone := range times {
				if tone.start < 0 || tone.end < tone.start || tone.end > len(samples) {
					t.Fatalf("%q has a tone at %v of %d samples", p.marked, tone, len(samples))
				}
			}
			if len(times) != strings.Count(p.marked, doubtBegins) {
				t.Fatalf("%q has %d tones", p.marked, len(times))
			}
		}
	})
}
