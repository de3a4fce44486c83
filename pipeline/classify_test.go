package pipeline_test

import (
	"image"
	"image/color"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

func classifier(t testing.TB, lang, as string) *pipeline.Classifier {
	t.Helper()
	c, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: lang, As: as})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// cropOf writes glyphs side by side in coloured ink on shaded paper, with a margin.
func cropOf(t testing.TB, rng *rand.Rand, glyphs ...string) image.Image {
	t.Helper()
	const margin, height = 22, 40
	ink := raster.NewPlane(400, 3*height)
	right, bottom := margin, 0
	for _, text := range glyphs {
		written, err := synth.Write(text, height, rng)
		if err != nil {
			t.Fatal(err)
		}
		one := raster.Darkness(written)
		for y := range one.H {
			copy(ink.Row(margin + y)[right:], one.Row(y))
		}
		right, bottom = right+one.W+4, max(bottom, margin+one.H)
	}
	pen := synth.Pick(rng, [][3]float32{{0.1, 0.7, 0.7}, {0.7, 0.6, 0.1}, {0.8, 0.8, 0.8}, {0.3, 0.3, 0.3}})
	crop := image.NewRGBA(image.Rect(0, 0, right+margin, max(bottom, height)+margin))
	for y := range crop.Rect.Dy() {
		for x := range crop.Rect.Dx() {
			shade := func(channel int) uint8 { return uint8((225 - float32(x)/3) * (1 - pen[channel]*ink.Row(y)[x])) }
			crop.SetRGBA(x, y, color.RGBA{shade(0), shade(1), shade(2), 255})
		}
	}
	return crop
}

func TestClassifyReadsSyntheticGlyphs(t *testing.T) {
	for _, c := range []struct {
		lang, as string
		texts    []string
	}{
		{"gu", "digit", language.Gujarati.Digits}, {"gu", "letter", language.Gujarati.Letters},
		{"gu", "syllable", strings.Fields("ક કા ખિ ગી ચુ જૂ ટે તૈ નો પૌ મં રઃ")},
		{"ne", "digit", language.Devanagari.Digits}, {"hi", "letter", language.Devanagari.Letters},
		{"en", "digit", language.Western.Digits},
	} {
		rng, reader := rand.New(rand.NewPCG(1, 0)), classifier(t, c.lang, c.as)
		var wrong []string
		for _, text := range c.texts {
			if got := reader.Classify(cropOf(t, rng, text)); got.Text != text {
				wrong = append(wrong, text+" as "+got.Text)
			}
		}
		if len(wrong) > len(c.texts)/20 {
			t.Errorf("%s %s: %v", c.lang, c.as, wrong)
		}
	}
}

func TestClassifyReadsSyntheticMarks(t *testing.T) {
	for _, c := range [][3]string{
		{"en", "8", "8"}, {"en", "4 7", "47"}, {"en", "0 9", "9"}, {"en", "", ""}, {"gu", "૨ ૫", "25"}, {"gu", "૭", "7"}, {"ne", "३ ४", "34"},
	} {
		if got := classifier(t, c[0], "mark").Classify(cropOf(t, rand.New(rand.NewPCG(1, 0)), strings.Fields(c[1])...)); got.Text != c[2] {
			t.Errorf("%q was read as %+v", c[1], got)
		}
	}
}

func TestScribblesAreUnreadableAndBlanksEmpty(t *testing.T) {
	for _, lang := range []string{"gu", "ne", "en"} {
		rng, reader := rand.New(rand.NewPCG(7, 0)), classifier(t, lang, "digit")
		guessed := 0
		for range 40 {
			scribble := synth.Scribble(rng)
			if reader.Classify(scribble.Draw(70/scribble.Span(), 2.5).Gray()).Text != pipeline.Unreadable {
				guessed++
			}
		}
		if guessed > 3 {
			t.Errorf("%s: %d of 40 scribbles were read as digits", lang, guessed)
		}
		if got := reader.Classify(cropOf(t, rng)); got != (pipeline.Glyph{}) {
			t.Errorf("%s: a blank was read as %+v", lang, got)
		}
	}
}

func TestALetterIsNoSureDigit(t *testing.T) {
	rng, reader := rand.New(rand.NewPCG(1, 0)), classifier(t, "gu", "digit")
	for _, letter := range strings.Fields("અ ખ ણ બ લ શ") {
		if got := reader.Classify(cropOf(t, rng, letter)); got.Confidence >= pipeline.Sure {
			t.Errorf("%s was read as %+v", letter, got)
		}
	}
}

func TestModelFileLoadsOrSaysWhyNot(t *testing.T) {
	const good = "internal/ocr/models/western-glyphs.model"
	file, err := os.ReadFile(good)
	if err != nil {
		t.Fatal(err)
	}
	cut := filepath.Join(t.TempDir(), "cut.model")
	if err := os.WriteFile(cut, file[:len(file)/2], 0o600); err != nil {
		t.Fatal(err)
	}
	loaded, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: "en", As: "digit", Model: good})
	if err != nil || loaded.Classify(cropOf(t, rand.New(rand.NewPCG(1, 0)), "5")).Text != "5" {
		t.Errorf("the model does not read 5: %v", err)
	}
	for want, opts := range map[string]pipeline.ClassifierOptions{
		"cut short":       {Lang: "en", As: "digit", Model: cut},
		"western script":  {Lang: "gu", As: "digit", Model: good},
		"model for cells": {Lang: "en", As: "mark", Model: good},
		"not a file":      {Lang: "en", As: "digit", Model: "internal"},
		"only digits":     {Lang: "en", As: "letter"},
	} {
		if _, err := pipeline.NewClassifier(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkClassify(b *testing.B) {
	crop := cropOf(b, rand.New(rand.NewPCG(1, 0)), "૭")
	for _, as := range []string{"digit", "mark"} {
		reader := classifier(b, "gu", as)
		b.Run(as, func(b *testing.B) {
			for b.Loop() {
				reader.Classify(crop)
			}
		})
	}
}
