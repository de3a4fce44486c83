package transcript

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline"
)

func TestTalliesWorkedByHand(t *testing.T) {
	sure := func(text string) pipeline.Word { return pipeline.Word{Text: text, Confidence: pipeline.Sure} }
	for name, c := range map[string]struct {
		label string
		read  []pipeline.Word
		want  Tally
	}{
		"punctuation, joiners and composition do not count": {
			"भू-\u095dर्\u200dय,\n१२।", []pipeline.Word{sure("भू"), sure("-"), sure("ढ\u093cर्य"), sure("१२")},
			Tally{Images: 1, Characters: 9, Words: 3, Given: 3, Sure: 3, Numbers: DigitTally{Digits: 2, Numbers: 1, SureNumbers: 1}},
		},
		"a sure mistake, a doubtful word and an unreadable one": {
			"राम भात खान्छ", []pipeline.Word{sure("रम"), {Text: "भात", Confidence: 0.5}, sure("खा" + pipeline.Unreadable)},
			Tally{Images: 1, Characters: 11, CharacterEdits: 4, Words: 3, WordEdits: 2, Given: 3, Sure: 1, SureWrong: 1},
		},
		"a right word beside a lost and an added one": {
			"क ख", []pipeline.Word{sure("ख"), sure("ग")},
			Tally{Images: 1, Characters: 2, CharacterEdits: 2, Words: 2, WordEdits: 2, Given: 2, Sure: 2, SureWrong: 1},
		},
		"nothing read": {"મારું નામ", nil, Tally{Images: 1, Unread: 1, Characters: 8, CharacterEdits: 8, Words: 2, WordEdits: 2}},
	} {
		if got := Compare(c.label, c.read); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestLoadFiltersAndNamesWhatIsWrong(t *testing.T) {
	folder := t.TempDir()
	load := func(table, lang string) ([]Label, error) {
		if err := os.WriteFile(filepath.Join(folder, "labels.tsv"), []byte(table), 0o600); err != nil {
			t.Fatal(err)
		}
		return Load(folder, lang, nil)
	}
	const header = "\ufeffimage\tlang\ttext\r\n"
	labels, err := load(header+"a.png\tgu\tક\\nખ\r\nb.png\tne\tक\r\n", "gu")
	if want := []Label{{filepath.Join(folder, "a.png"), "gu", "ક\nખ"}}; err != nil || !slices.Equal(labels, want) {
		t.Errorf("got %v, %v", labels, err)
	}
	for table, want := range map[string]string{
		"image\ttext\n": `no "lang" column`, header: "no rows", header + "a.png\tfr\tx": "line 2", header + "a.png\tgu\t...": "no letter",
	} {
		if _, err := load(table, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", table, err, want)
		}
	}
}

func TestNumbersAreScoredByValue(t *testing.T) {
	read := []pipeline.Word{{Text: "₹૪૫", Confidence: 0.9}, {Text: "10.30", Confidence: 0.9}, {Text: "૧", Confidence: 0.5}, {Text: "છે", Confidence: 1}}
	want := DigitTally{Digits: 7, DigitEdits: 1, Numbers: 3, SureNumbers: 2, SureWrong: 1}
	if got := Compare("₹45 10:30 9 છે", read).Numbers; got != want {
		t.Errorf("got %+v", got)
	}
}
