package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestEvalScoresWholePictures(t *testing.T) {
	dir := t.TempDir()
	samplePage(t, filepath.Join(dir, "a.png"), "૪૭ ૧૮")
	saved(t, filepath.Join(dir, "labels.tsv"), []byte("image\tlang\ttext\na.png\tgu\t૪૭ ૧૦\nabsent.png\tne\tक\n"))
	eval := []string{"eval", "--lang", "gu", "--as", "text", dir}

	status, out, log := invoke(t, append(eval, "--floor", "75")...)
	if status != 0 || !strings.Contains(out, "characters 4  error 25.00%") || !strings.Contains(out, "words 2  error 50.00%  sure") {
		t.Errorf("status %d\n%s%s", status, out, log)
	}
	status, out, log = invoke(t, append(eval, "--floor", "76", "--json")...)
	if status != exitFailed || !strings.Contains(out, `"word_error":0.5`) || !strings.Contains(log, "below the floor") {
		t.Errorf("status %d\n%s%s", status, out, log)
	}
	if status, _, log = invoke(t, append(eval, "--only", "vowels")...); status == 0 || !strings.Contains(log, "for glyphs") {
		t.Errorf("status %d\n%s", status, log)
	}
}
