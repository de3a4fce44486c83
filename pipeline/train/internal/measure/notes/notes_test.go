package notes

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/pipeline/internal/synth"
	"vachak/pipeline/sample"
	"vachak/pipeline/train/internal/measure"
	"vachak/pipeline/train/internal/transcript"
)

func run(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	command, err := measure.NewParser(t.Context(), &Command{}, &out).Parse(args)
	if err == nil {
		err = command.Run()
	}
	return strings.Join(strings.Fields(out.String()), " "), err
}

func written(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestScoreReadsUprightAndTurnedAndHoldsLimits(t *testing.T) {
	folder := t.TempDir()
	photo, err := sample.Photo("૪૭ ૧૮\n૩૪ ૭૮", 1)
	if err == nil {
		err = savePNG(filepath.Join(folder, "a.png"), photo)
	}
	if err != nil {
		t.Fatal(err)
	}
	written(t, filepath.Join(folder, "labels.tsv"), "image\tlang\ttext\na.png\tgu\t૪૭ ૧૮\\n૩૪ ૭૦\n")
	out, err := run(t, "score", "--each", "--turned", "--max-error=200", folder)
	if err != nil || !strings.Contains(out, "gu 1 0 4 12.5% 25.0%") || !strings.Contains(out, "a.png@") || !strings.Contains(out, "gu turned 1") {
		t.Errorf("%v: %s", err, out)
	}
	if _, err := run(t, "score", "--max-error=12", folder); err == nil || !strings.Contains(err.Error(), "character error is 12.5") {
		t.Errorf("got %v", err)
	}
}

func TestEachLimitCanFail(t *testing.T) {
	tally := transcript.Tally{Images: 1, Characters: 10, CharacterEdits: 1, Words: 5, WordEdits: 1, Given: 5, Sure: 4, SureWrong: 1}
	tally.Numbers = transcript.DigitTally{Digits: 4, DigitEdits: 1, Numbers: 2, SureNumbers: 2, SureWrong: 1}
	worse := tally
	worse.CharacterEdits++
	rows := tabulate([]result{{lang: "ne", ours: tally}, {lang: "ne", ours: worse, turned: true}})
	if err := (limits{20, 20, 25, 80, 75, 50, 10}).check(rows); err != nil {
		t.Error(err)
	}
	for _, l := range []limits{
		{19, -1, -1, 0, -1, -1, -1}, {-1, 19, -1, 0, -1, -1, -1}, {-1, -1, 24, 0, -1, -1, -1}, {-1, -1, -1, 81, -1, -1, -1},
		{-1, -1, -1, 0, 76, -1, -1}, {-1, -1, -1, 0, -1, 49, -1}, {-1, -1, -1, 0, -1, -1, 9},
	} {
		if l.check(rows) == nil {
			t.Errorf("%+v holds", l)
		}
	}
}

func TestPrintKeepsOtherLanguagesAndOnlyWellFormedWords(t *testing.T) {
	folder := t.TempDir()
	words := written(t, filepath.Join(t.TempDir(), "words"), "\ufeffकिताब\r\nिक\nthe\nछन्\n")
	font := filepath.Join(synth.FontFolder, "noto", "NotoSerifDevanagari-Regular.ttf")
	for _, lang := range []string{"ne", "hi", "ne"} {
		if _, err := run(t, "print", "--lang", lang, "--words", words, "--pages=1", "--out", folder, font); err != nil {
			t.Fatal(err)
		}
	}
	labels, err := transcript.Load(folder, "", nil)
	if err != nil || len(labels) != 2 {
		t.Fatalf("got %v, %v", labels, err)
	}
	for _, label := range labels {
		rest := strings.Trim(strings.NewReplacer("किताब", "", "छन्", "").Replace(label.Text), " \n,।?!०१२३४५६७८९")
		if _, err := label.Picture(t.Context()); err != nil || !label.IsPage() || rest != "" {
			t.Errorf("%v: %q", err, label.Text)
		}
	}
}
