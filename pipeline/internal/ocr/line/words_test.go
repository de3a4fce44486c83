package line

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
)

// seen is the chances of some symbols at one place. The rest goes to the gap.
type seen map[rune]float64

func sightOf(places ...seen) (s Sight) {
	for _, chances := range places {
		scores, gap := slices.Repeat([]float64{-30}, Outputs), 1.0
		for symbol, chance := range chances {
			scores[1+orthography.Index(symbol)], gap = math.Log(chance), gap-chance
		}
		scores[0] = math.Log(max(gap, 1e-9))
		s.places = append(s.places, scores)
	}
	return s
}

func plainly(symbols string) (places []seen) {
	for _, symbol := range symbols {
		places = append(places, seen{symbol: 0.999}, seen{})
	}
	return places
}

func read(t *testing.T, dictionary []string, places ...seen) []Word {
	t.Helper()
	return readSight(t, dictionary, sightOf(places...))
}

func readSight(t *testing.T, dictionary []string, sight Sight) []Word {
	t.Helper()
	model, err := lexicon.Count("ne", map[string]float64{"कमल": 500, "घर": 500, "राम": 100}, 1000)
	if err != nil {
		t.Fatal(err)
	}
	r := Reader{Script: language.Devanagari.Name, Weights: Weights{1, 0.4, 1, 0.8}, Trust: Trust{1: 1}}
	return r.Words(sight, lexicon.Lexicon{Model: model, Dictionary: lexicon.NewDictionary(slices.Values(dictionary))})
}

func textOf(words []Word) string {
	var texts []string
	for _, word := range words {
		texts = append(texts, word.Text)
	}
	return strings.Join(texts, " ")
}

func TestClearNamesAndNumbersAreReadAsWritten(t *testing.T) {
	words := read(t, []string{"कमल"}, plainly("कमळ िझठ्ठाे^, ९९०७")...)
	if got := textOf(words); got != "कमळ झिर्ठ्ठो, ९९०७" {
		t.Fatalf("read %s", got)
	}
	for i, word := range words {
		if word.Confidence < 0.9 || word.From >= word.To || i > 0 && word.From < words[i-1].To {
			t.Errorf("%+v", word)
		}
	}
}

func TestTheLanguageSettlesACloseCall(t *testing.T) {
	if got := textOf(read(t, nil, seen{'ध': 0.6, 'घ': 0.39}, seen{'र': 0.99})); got != "घर" {
		t.Errorf("read %s", got)
	}
	places := slices.Concat(plainly("टठ"), []seen{{'ड': 0.55, 'ढ': 0.44}})
	if without, with := textOf(read(t, nil, places...)), textOf(read(t, []string{"टठढ"}, places...)); without != "टठड" || with != "टठढ" {
		t.Errorf("read %s with no dictionary, and %s with one", without, with)
	}
}

func TestAFluentGuessIsNeverSure(t *testing.T) {
	words := read(t, []string{"कमल"}, seen{'क': 0.99}, seen{'भ': 0.92, 'म': 0.07}, seen{'ल': 0.99})
	if textOf(words) != "कमल" || words[0].Confidence > 0.7 {
		t.Errorf("read %+v", words)
	}
	if got := textOf(read(t, []string{"कमल"}, seen{'क': 0.99}, seen{'भ': 0.999, 'म': 0.0005}, seen{'ल': 0.99})); got != "कभल" {
		t.Errorf("what was not seen was supplied: %s", got)
	}
}

func TestANumberThatCouldBeLettersIsNeverSure(t *testing.T) {
	if words := read(t, nil, plainly("२ २७")...); len(words) != 2 || words[0].Confidence > 0.7 || words[1].Confidence < 0.9 {
		t.Errorf("read %+v", words)
	}
}

func TestAMuddleIsUnreadable(t *testing.T) {
	muddle := seen{}
	for _, symbol := range "कमलरघनपतसह" {
		muddle[symbol] = 0.099
	}
	if words := read(t, nil, muddle, seen{}, muddle, seen{}, muddle, seen{}, muddle); textOf(words) != language.Unreadable || words[0].Confidence != 0 {
		t.Errorf("read %+v", words)
	}
}

func TestAWeakSpaceStillPartsWords(t *testing.T) {
	if got := textOf(read(t, nil, slices.Concat(plainly("घर"), []seen{{' ': 0.4}}, plainly("कमल"))...)); got != "घर कमल" {
		t.Errorf("read %s", got)
	}
}

func TestANarrowSpaceAmongWideOnesIsDoubted(t *testing.T) {
	for narrowest, want := range map[float64]string{40: "घर राम क मल।", 12: "घर राम कमल।"} {
		sight := sightOf(plainly("घर राम क मल ।")...)
		sight.gaps = slices.Repeat([]float64{45}, len(sight.places))
		sight.gaps[16] = narrowest
		if got := textOf(readSight(t, nil, sight)); got != want {
			t.Errorf("with a gap of %g, read %s", narrowest, got)
		}
	}
}

func TestOnlyWellFormedSyllablesComeOut(t *testing.T) {
	rng, readable := rand.New(rand.NewPCG(1, 0)), 0
	for range 100 {
		places := make([]seen, rng.IntN(8))
		for i := range places {
			places[i] = seen{orthography.Symbols[rng.IntN(60)]: 0.04}
			places[i][orthography.Symbols[rng.IntN(60)]] = 0.95
		}
		for _, word := range read(t, nil, places...) {
			if _, ok := orthography.Visual(word.Text, language.Devanagari); !ok || !(word.Confidence >= 0 && word.Confidence <= 1) {
				t.Fatalf("%+q at %g", word.Text, word.Confidence)
			}
			if word.Text != language.Unreadable {
				readable++
			}
		}
	}
	if readable < 30 {
		t.Errorf("only %d words were read", readable)
	}
}
