package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/pipeline/train"
)

// barGlyph saves a synthetic glyph: a stem with a bar at its top, middle or foot.
func barGlyph(t *testing.T, path string, shape, variant int) string {
	t.Helper()
	picture := image.NewGray(image.Rect(0, 0, 64, 64))
	draw.Draw(picture, picture.Rect, image.NewUniform(color.Gray{Y: 230}), image.Point{}, draw.Src)
	for _, stroke := range []image.Rectangle{image.Rect(14, 12, 18, 50), image.Rect(14, 12+17*shape, 38+variant, 16+17*shape)} {
		draw.Draw(picture, stroke, image.Black, image.Point{}, draw.Src)
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	return saved(t, path, file.Bytes())
}

func barCollection(t *testing.T) string {
	dir := t.TempDir()
	for i := range 18 {
		barGlyph(t, filepath.Join(dir, fmt.Sprintf("%d/writer%d/%d.png", i%3, i/6, i)), i%3, i/3*2)
	}
	return dir
}

func TestTrainWritesAModelThatClassifyLoads(t *testing.T) {
	data, dir := barCollection(t), t.TempDir()
	whitePNG(t, filepath.Join(data, "0", "blank.png"), 40)
	model := filepath.Join(dir, "bars.model")
	status, out, log := invoke(t, "train", "--features", "gradient+zones", "--classifier", "svm-rbf", "--set", "gamma=0.7", "--lang", "gu", "--out", model, data)
	for _, want := range []string{"18 glyphs of 3 classes", "left out 1", "gamma=0.7", "100.00% of 18 glyphs, in 3 folds by writer", "cross-validating"} {
		if status != 0 || !strings.Contains(out+log, want) {
			t.Fatalf("status %d, and no %q in\n%s%s", status, want, out, log)
		}
	}
	status, out, log = invoke(t, "classify", "--lang", "gu", "--as", "digit", "--model", model, barGlyph(t, filepath.Join(dir, "new.png"), 2, 5))
	if status != 0 || !strings.Contains(out, "૨") {
		t.Errorf("status %d\n%s%s", status, out, log)
	}
}

func TestTestRowsAreMeasuredAndLeaveTheModelAlone(t *testing.T) {
	data, model := barCollection(t), filepath.Join(t.TempDir(), "bars.model")
	run := func() (outcome train.Trained) {
		status, out, log := invoke(t, "train", "--features", "zones", "--classifier", "knn", "--json", "--out", model, data)
		if err := json.Unmarshal([]byte(out), &outcome); status != 0 || err != nil {
			t.Fatalf("status %d, %v\n%s", status, err, log)
		}
		outcome.File, _ = os.ReadFile(model)
		return outcome
	}
	without := run()
	barGlyph(t, filepath.Join(data, "test/1/right.png"), 1, 3)
	barGlyph(t, filepath.Join(data, "test/1/mislabelled.png"), 2, 3)
	if with := run(); without.Test != nil || with.Test.Accuracy != 0.5 || len(with.File) == 0 || !bytes.Equal(with.File, without.File) {
		t.Errorf("test rows gave %+v, or changed the model", with.Test)
	}
}

func TestTrainExplainsWhatItRefuses(t *testing.T) {
	data, dir := barCollection(t), t.TempDir()
	model, notes := filepath.Join(dir, "a.model"), saved(t, filepath.Join(dir, "notes.txt"), []byte("mine"))
	for want, args := range map[string][]string{
		"unknown features": {"--features", "hog", "--out", model, data},
		"folds":            {"--features", "zones", "--folds", "1", "--out", model, data},
		"only for":         {"--features", "zones", "--from", "ne", "--out", model, data},
		"not a model":      {"--features", "zones", "--out", notes, data},
		"cannot write":     {"--features", "zones", "--out", filepath.Join(dir, "absent", "a.model"), data},
		"no labels.tsv":    {"--features", "zones", "--out", model, dir},
	} {
		if status, _, log := invoke(t, append([]string{"train", "--classifier", "knn"}, args...)...); status == 0 || !strings.Contains(log, want) {
			t.Errorf("status %d, want %q in\n%s", status, want, log)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("left behind %v", left)
	}
}
