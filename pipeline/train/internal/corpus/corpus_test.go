package corpus

import (
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

func written(t *testing.T, texts ...string) (specimens []specimen) {
	t.Helper()
	for _, text := range texts {
		picture, err := synth.Write(text, 50, rand.New(rand.NewPCG(1, 0)))
		if err != nil {
			t.Fatal(err)
		}
		specimens = append(specimens, specimen{picture, text})
	}
	return specimens
}

func TestARecipeIsRepeatableAndSurvivesItsFile(t *testing.T) {
	letters := written(t, "ક", "ગ")
	for _, makeOne := range []maker{rewritten(letters), withSigns(letters), junk(language.Gujarati, letters)} {
		r := recipe{"trial", language.Gujarati, 1, 24, makeOne}
		first, path := Corpus{Train: []Source{r.generate()}}, filepath.Join(t.TempDir(), "corpus")
		if err := first.Save(path); err != nil {
			t.Fatal(err)
		}
		loaded, err := Load(path)
		if err != nil || len(loaded.Train[0].Samples) < 22 || !reflect.DeepEqual(loaded.Train[0], r.generate()) {
			t.Errorf("the corpus differs, or %v", err)
		}
	}
}

func TestStripSignsTakesOnlyDetachedSigns(t *testing.T) {
	var got []string
	for _, s := range stripSigns(written(t, "કા", "ડં", "રઃ", "પુ", "ટી")) {
		got = append(got, s.text)
	}
	if !slices.Equal(got, []string{"ક", "ડ", "ર"}) {
		t.Errorf("got %v", got)
	}
}

func TestWithoutHeadlineKeepsWhatHangsBelow(t *testing.T) {
	hanging := synth.Strokes{synth.Curve(0.2, 0, 0.2, 0.6), synth.Curve(0.7, 0, 0.7, 1)}
	left := withoutHeadline(append(synth.Strokes{synth.Curve(-0.2, 0, 1.1, 0)}, hanging...))
	if len(left) != 2 || left.Box().Size().X > 0.6 || withoutHeadline(hanging) != nil {
		t.Errorf("%d strokes are left, across %v", len(left), left.Box())
	}
}

func TestVowelsOnAShareTheSignsLabels(t *testing.T) {
	vowel, syllable, digit := labels(language.Gujarati, "ઓ"), labels(language.Gujarati, "કો"), labels(language.Gujarati, "૭")
	if vowel[3] != syllable[3] || vowel[1] == syllable[1] || vowel[2] != 0 || digit[1] != 7 || digit[3] != noLabel {
		t.Errorf("got %v, %v and %v", vowel, syllable, digit)
	}
}
