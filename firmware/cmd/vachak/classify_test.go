package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/pipeline/train"
)

// ringPNG draws a zero, 64 pixels square.
func ringPNG(t *testing.T, path string) string {
	t.Helper()
	picture := image.NewGray(image.Rect(0, 0, 64, 64))
	for i := range picture.Pix {
		if math.Abs(math.Hypot(1.2*float64(i%64-32), float64(i/64-32))-20) > 2 {
			picture.Pix[i] = 230
		}
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return saved(t, path, file.Bytes())
}

func TestClassifyAnswersInTheLanguagesDigits(t *testing.T) {
	dir := t.TempDir()
	ring, blank := ringPNG(t, filepath.Join(dir, "ring.png")), whitePNG(t, filepath.Join(dir, "blank.png"), 40)
	for flags, want := range map[string]string{"gu digit": "૦", "ne digit": "०", "en digit": "0", "gu mark": "0"} {
		lang, as, _ := strings.Cut(flags, " ")
		status, out, log := invoke(t, "classify", "--lang", lang, "--as", as, "--json", ring, blank)
		if status != 0 || !strings.HasPrefix(out, `{"file":"`+ring+`","text":"`+want+`","confidence":`) || !strings.Contains(out, `blank.png","text":""`) {
			t.Errorf("%s: status %d, %s%s", flags, status, out, log)
		}
	}
}

func TestEvalScoresDrawsAndHoldsAFloor(t *testing.T) {
	dir := t.TempDir()
	ringPNG(t, filepath.Join(dir, "sheet.png"))
	table := "image\tx\ty\tw\th\ttext\twriter\tsplit\n"
	for _, row := range []string{"૦\t\ttest", "૦\t\ttest", "૦\t\ttest", "૩\t\ttest", "ક\t\ttest", "૪\t\ttrain"} {
		table += "sheet.png\t0\t0\t64\t64\t" + row + "\n"
	}
	saved(t, filepath.Join(dir, "labels.tsv"), []byte(table))
	eval, matrix := []string{"eval", "--lang", "gu", "--as", "digit", dir}, filepath.Join(dir, "matrix.svg")

	status, out, log := invoke(t, append(eval, "--matrix", matrix, "--floor", "75")...)
	if status != 0 || !strings.Contains(out, "accuracy 75.00%  precision 37.50%  recall 50.00%  F1 42.86%") || !strings.Contains(out, "  1  1  .  ૩") {
		t.Errorf("status %d\n%s%s", status, out, log)
	}
	var drawing struct {
		Cells []struct{} `xml:"rect"`
	}
	if file, _ := os.ReadFile(matrix); xml.Unmarshal(file, &drawing) != nil || len(drawing.Cells) != 3 {
		t.Errorf("the matrix is %s", file)
	}

	status, out, log = invoke(t, append(eval, "--json", "--floor", "75.1")...)
	var report train.Report
	if err := json.Unmarshal([]byte(out), &report); err != nil || status != exitFailed || report.Glyphs != 4 || !strings.Contains(log, "below the floor") {
		t.Errorf("status %d\n%s%s", status, out, log)
	}
}
