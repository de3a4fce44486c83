package dataset

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// collection makes files whose contents are a picture, unless they are given after "=".
func collection(t *testing.T, files ...string) string {
	t.Helper()
	var picture bytes.Buffer
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 400, 100))); err != nil {
		t.Fatal(err)
	}
	root := t.TempDir()
	for _, file := range files {
		name, contents, given := strings.Cut(file, "=")
		if !given {
			contents = picture.String()
		}
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func TestOpenTakesCollectionsAsPeopleKeepThem(t *testing.T) {
	for want, files := range map[string][]string{
		"train:ક/ train:ખ/":   {"ક/1.PNG", "ક/Thumbs.db=x", "ક/._1.png=x", "ખ /a.png", "__MACOSX/ક/1.png=x", ".git/a.png", "README=x"},
		"train:ક/a train:ક/b": {"ક/a/1.png", "ક/b/1.png"},
		"train:1/ test:2/":    {"Train/1/a.png", "TEST/2/a.png"},
		"train:1/ test:3/":    {"1/a.png", "test/3/a.png"},
		"train:\u0929/":       {"न\u093c/a.png"},
		"train:4/":            {"Labels.tsv.txt=image\ttext\r\nsome\\a.png\t4\r\n", "some/a.png"},
		"train:6/w test:5/":   {"labels.tsv=image\ttext\tsplit\twriter\na.png\t5\ttest\na.png\t6\ttrain\tw", "a.png"},
	} {
		var got []string
		root := collection(t, files...)
		for _, split := range []string{"train", "test"} {
			rows, err := Open(t.Context(), root, split)
			if err != nil {
				t.Fatal(err)
			}
			for _, row := range rows {
				got = append(got, fmt.Sprintf("%s:%s/%s", row.Split, row.Text, row.Writer))
				if row.Picture.Rect.Size() != image.Pt(192, 48) {
					t.Errorf("a picture of %v", row.Picture.Rect)
				}
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOpenNamesTheFault(t *testing.T) {
	for want, files := range map[string][]string{
		"no folder of pictures": {"a.png"},
		"broken.png":            {"1/a.png", "1/broken.png=x"},
		"too deep":              {"digits/1/asha/a.png"},
		"one folder up":         {"1/test/a.png", "1/train/a.png"},
		"line 2":                {"labels.tsv=image\ttext\nabsent.png\t1"},
		"has a split":           {"labels.tsv=image\ttext\tsplit\na.png\t1\ttest\na.png\t1"},
		"has a box":             {"labels.tsv=image\ttext\tx\ty\tw\th\na.png\t1\t0\t0\t5\t5\na.png\t1"},
	} {
		if _, err := Open(t.Context(), collection(t, files...), "train"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
