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

// seen is the probabilities of some symbols at one frame. The rest goes to the blank.
type seen map[rune]float64

func logitsOf(frames ...seen) (l Logits) {
	for _, probabilities := range frames {
		logits, blank := slices.Repeat([]float64{-30}, Outputs), 1.0
		for symbol, p := range probabilities {
			logits[1+orthography.Index(symbol)], blank = math.Log(p), blank-p
		}
		logits[0] = math.Log(max(blank, 1e-9))
		l.frames = append(l.frames, logits)
	}
	return l
}

func plainly(symbols string) (frames []seen) {
	for _, symbol := range symbols {
		frames = append(frames, seen{symbol: 0.999}, seen{})
	}
	return frames
}

// testReader knows a few words, given as symbols, and the sentences in which it met them.
func testReader(t *testing.T, script *language.Script, dictionary []string, sentences ...string) Reader {
	t.Helper()
	model, err := lexicon.Count("ne", map[string]float64{"कमल": 500, "घर": 500, "राम": 100, "पर": 500}, 1000)
	if err != nil {
		t.Fatal(err)
	}
	model.CountWords(map[string]float64{"पर": 0.01}, func(symbols string) string { return orthography.Logical(symbols, script) })
	var runs [][]string
	for _, sentence := range slices.Repeat(sentences, 20) {
		runs = append(runs, lexicon.Tokens(sentence))
	}
	model.CountPairs(runs)
	return Reader{
		&Model{Weights: Weights{1, 0.4, 1, 0.8, 0.4, 0.5}, Words: Calibration{1: 1}, Literals: Calibration{1: 1}}, script,
		lexicon.Lexicon{Model: model, Dictionary: lexicon.ParseDictionary("0\n"+strings.Join(dictionary, "\n"), "")},
	}
}

func (r Reader) read(frames ...seen) []Word {
	return r.Search(logitsOf(frames...)).Words(DigitEvidence{})
}

func read(t *testing.T, dictionary []string, frames ...seen) []Word {
	t.Helper()
	return testReader(t, language.Devanagari, dictionary).read(frames...)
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
	frames := slices.Concat(plainly("टठ"), []seen{{'ड': 0.55, 'ढ': 0.44}})
	if without, with := textOf(read(t, nil, frames...)), textOf(read(t, []string{"टठढ"}, frames...)); without != "टठड" || with != "टठढ" {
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
		logits := logitsOf(plainly("घर राम क मल ।")...)
		logits.gaps = slices.Repeat([]float64{45}, len(logits.frames))
		logits.gaps[16] = narrowest
		if got := textOf(testReader(t, language.Devanagari, nil).Search(logits).Words(DigitEvidence{})); got != want {
			t.Errorf("with a gap of %g, read %s", narrowest, got)
		}
	}
}

func TestOnlyWellFormedSyllablesComeOut(t *testing.T) {
	rng, readable := rand.New(rand.NewPCG(1, 0)), 0
	for range 100 {
		frames := make([]seen, rng.IntN(8))
		for i := range frames {
			frames[i] = seen{orthography.Symbols[rng.IntN(60)]: 0.04}
			frames[i][orthography.Symbols[rng.IntN(60)]] = 0.95
		}
		for _, word := range read(t, nil, frames...) {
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

func TestANeighbourSettlesACloseCall(t *testing.T) {
	r := testReader(t, language.Devanagari, nil, "राम टठ", "घर टढ")
	call := []seen{{'ट': 0.99}, {'ठ': 0.5, 'ढ': 0.49}}
	for before, want := range map[string]string{"राम ": "राम टठ", "घर ": "घर टढ"} {
		if got := textOf(r.read(slices.Concat(plainly(before), call)...)); got != want {
			t.Errorf("read %s", got)
		}
	}
	r = testReader(t, language.Devanagari, nil, "। टठ राम", "। टढ घर")
	for after, want := range map[string]string{" राम": "टठ राम", " घर": "टढ घर"} {
		if got := textOf(r.read(slices.Concat(call, plainly(after))...)); got != want {
			t.Errorf("read %s", got)
		}
	}
}

func TestALineInTheOtherScriptIsNeverSure(t *testing.T) {
	logits := logitsOf(plainly("घर 45")...)
	logits.InScript = -8
	if words := testReader(t, language.Devanagari, nil).Search(logits).Words(DigitEvidence{}); words[0].Confidence > 0.7 || words[1].Confidence < 0.9 {
		t.Errorf("read %+v", words)
	}
}
