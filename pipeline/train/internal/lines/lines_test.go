package lines

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
	"vachak/pipeline/train/internal/words"
)

// fontMaker has one font and no real letters.
func fontMaker(t *testing.T, script *language.Script, list string) *Maker {
	t.Helper()
	traced, printed, err := loadTypefaces(t.TempDir(), script)
	if err != nil {
		t.Fatal(err)
	}
	s := &stock{script: script, traced: traced[:1], printed: printed[:1], western: make([]corpus.Numerals, 1)}
	if s.english, err = loadEnglish(words.NewVocabulary("en", map[string]float64{"school": 1})); err != nil {
		t.Fatal(err)
	}
	for digit := range 10 {
		s.native[digit] = []synth.Strokes{s.traced[0].form(string(rune('०' + digit))).strokes}
		s.western[0][digit] = []synth.Strokes{s.english.traced[0].form(string(rune('0' + digit))).strokes}
	}
	folder, lang := t.TempDir(), languagesOf(script)[0]
	if err := os.WriteFile(filepath.Join(folder, lang+"-words.txt"), []byte(list), 0o600); err != nil {
		t.Fatal(err)
	}
	vocabulary, err := words.Load(folder, lang)
	if err != nil {
		t.Fatal(err)
	}
	return &Maker{script, trainingMix[script], s, &realInk{}, []*words.Vocabulary{vocabulary}}
}

func TestLinesAreWellFormedInkedAndRepeatable(t *testing.T) {
	for script, list := range map[*language.Script]string{language.Gujarati: "સૂર્ય\r\nશ્રદ્ધા,\r\n", language.Devanagari: "स्थिति\nगर्\u200dयो\n"} {
		maker := fontMaker(t, script, list)
		for seed := range uint64(60) {
			sample := maker.Make(rand.New(rand.NewPCG(seed, 0)), false)
			if !orthography.WellFormed(sample.Symbols, script) || strings.Contains(sample.Symbols, "  ") {
				t.Errorf("%s, seed %d: symbols %q", script.Name, seed, sample.Symbols)
			}
			if ink := sample.Strip.Plane().Above(0.5).Count(); ink < 10 || ink > sample.Strip.Width*line.Height/2 {
				t.Errorf("%s, seed %d: %d pixels of ink for %q", script.Name, seed, ink, sample.Symbols)
			}
			if again := maker.Make(rand.New(rand.NewPCG(seed, 0)), false); again.Symbols != sample.Symbols || again.Strip.Width != sample.Strip.Width {
				t.Errorf("%s, seed %d gave another line the second time", script.Name, seed)
			}
		}
	}
}

func TestTheHeadlineComesOffAndTheStemMakesAHalfForm(t *testing.T) {
	bowl, stem := synth.Curve(0.1, 0, 0.1, 0.5, 0.4, 0.6, 0.7, 0.5), synth.Curve(0.7, 0, 0.7, 0.5, 0.7, 1)
	f := newForm(synth.Strokes{synth.Curve(-0.1, 0, 0.9, 0), bowl, stem}, true)
	if len(f.headline) != 1 || len(f.strokes) != 2 || math.Abs(f.width-0.63) > 0.05 {
		t.Fatalf("%d strokes and %d of headline, %.2f wide", len(f.strokes), len(f.headline), f.width)
	}
	if half := f.halved(); half.strokes.Box().Max.Y > 0.7 || half.width >= f.width || half.width < f.width/2 {
		t.Errorf("the half form lies in %v", half.strokes.Box())
	}
}
