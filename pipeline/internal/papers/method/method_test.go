package method

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/papers/classify"
	"vachak/pipeline/internal/synth"
)

var shapes = map[string]synth.Strokes{
	"0": {synth.Curve(0.4, 0, 0, 0.5, 0.4, 1, 0.8, 0.5, 0.4, 0)},
	"4": {synth.Curve(0.5, 0, 0, 0.6), synth.Curve(0, 0.6, 0.8, 0.6), synth.Curve(0.6, 0.2, 0.6, 1)},
	"7": {synth.Curve(0, 0, 0.8, 0), synth.Curve(0.8, 0, 0.3, 1)},
}

var texts = []string{"0", "4", "7"}

func written(text string, seed int) *image.Gray {
	return shapes[text].Vary(rand.New(rand.NewPCG(uint64(seed), 0)), 0.3).Draw(40, 3).Gray()
}

func examplesFor(m *Method) (examples []Example) {
	for i := range 24 {
		examples = append(examples, Example{m.Extract(written(texts[i%3], i)), texts[i%3], fmt.Sprint(i / 6)})
	}
	return examples
}

// barelyTrained stands in for a built-in network.
func barelyTrained() *network.Network {
	set := classify.TrainingSet{ByClass: make([][][]int8, len(texts))}
	for class, text := range texts {
		normalised, _ := glyph.Normalise(written(text, 0))
		set.ByClass[class] = [][]int8{normalised[:]}
	}
	return classify.TrainConvNet(set, glyph.Side, smallNetwork(), classify.Schedule{Epochs: 1, Rate: 0.01}).Network
}

func trainedFile(t testing.TB, features, classifier string, fixed Settings, seed uint64) []byte {
	t.Helper()
	m, err := New(features, classifier, fixed, barelyTrained())
	if err != nil {
		t.Fatal(err)
	}
	model, _, err := m.Train(t.Context(), examplesFor(m), Plan{Seed: seed, Folds: 2, SearchGlyphs: 100})
	if err != nil {
		t.Fatal(err)
	}
	file, err := model.Encode()
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestEveryClassifierReadsUnseenGlyphsFromItsFile(t *testing.T) {
	cases := [][2]string{{"pretrained+zones", "svm-linear"}}
	for _, name := range Classifiers() {
		cases = append(cases, [2]string{"gradient", name})
	}
	for _, c := range cases {
		t.Run(c[0]+" "+c[1], func(t *testing.T) {
			fixed := map[string]Settings{scratch: {"rate": 0.03, "epochs": 6}, fineTuned: {"rate": 0.03, "epochs": 8}, "mlp-gdma": {"hidden": 8}}[c[1]]
			if c[1] == scratch || c[1] == fineTuned {
				c[0] = ""
			}
			file := trainedFile(t, c[0], c[1], fixed, 1)
			if !bytes.Equal(file, trainedFile(t, c[0], c[1], fixed, 1)) {
				t.Error("the same seed gave another file")
			}
			model, err := Decode(file)
			if err != nil || !Is(file) || !slices.Equal(model.Classes(), texts) {
				t.Fatal(err)
			}
			for class, text := range texts {
				if chances := model.Probabilities(written(text, 100)); floats.MaxIdx(chances) != class || math.Abs(floats.Sum(chances)-1) > 1e-9 {
					t.Errorf("%s: %v", text, chances)
				}
			}
			if model.Probabilities(raster.NewPlane(20, 20).Gray()) != nil {
				t.Error("read a blank")
			}
			// A sound checksum does not make a sound model.
			model.Texts = append(model.Texts, "8")
			if file, _ = model.Encode(); !refused(file, "damaged") {
				t.Error("took a classifier with too few classes")
			}
		})
	}
}

func refused(file []byte, why string) bool {
	_, err := Decode(file)
	return err != nil && strings.Contains(err.Error(), why)
}

func TestAnotherSeedGivesAnotherModel(t *testing.T) {
	if bytes.Equal(trainedFile(t, "zones", "mlp-lm", nil, 1), trainedFile(t, "zones", "mlp-lm", nil, 2)) {
		t.Error("the seed is not used")
	}
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	file := trainedFile(t, "zones", "knn", nil, 1)
	flipped, newer := slices.Clone(file), slices.Clone(file)
	flipped[len(file)/2] ^= 1
	newer[len("vachak method\n")+3]++
	if !refused(flipped, "checksum") || !refused(file[:len(file)-1], "cut short") || !refused(newer, "upgrade") || !Is(newer) {
		t.Error("a bad file was taken, or not explained")
	}
	if other := []byte("vachak glyphs\n00000000"); Is(other) || !refused(other, "not a Vachak model") {
		t.Error("took another kind of model")
	}
}

// FuzzClassifier damages the classifier behind a checksum that matches.
func FuzzClassifier(f *testing.F) {
	var models []stored
	for i, name := range []string{"knn", "svm-poly", "bayes", "mlp-lm", "rbf-network", treeKNN} {
		var file stored
		if err := format.Decode(trainedFile(f, "affine", name, nil, 1), &file, func() error { return nil }); err != nil {
			f.Fatal(err)
		}
		models = append(models, file)
		f.Add(uint(i), file.Trained)
	}
	f.Fuzz(func(t *testing.T, which uint, trained []byte) {
		damaged := models[which%uint(len(models))]
		damaged.Trained = trained
		file, _ := format.Encode(damaged)
		if model, err := Decode(file); err == nil && len(model.ProbabilitiesOf(make([]float32, model.family.Length()))) != len(texts) {
			t.Error("the wrong number of chances")
		}
	})
}

func TestNewNamesTheFault(t *testing.T) {
	for want, c := range map[string]struct {
		features, classifier string
		fixed                Settings
	}{
		"unknown classifier": {"zones", "forest", nil}, "no features": {"", treeKNN, nil}, "its own features": {"zones", scratch, nil},
		`no parameter "cost": it has k`: {"zones", "knn", Settings{"cost": 1}}, "whole number": {"zones", "knn", Settings{"k": 1.5}},
		"cost is NaN": {"zones", "svm-rbf", Settings{"cost": math.NaN()}}, "by itself": {"topology", treeKNN, nil},
	} {
		if _, err := New(c.features, c.classifier, c.fixed, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTrainingStopsWhenAsked(t *testing.T) {
	for _, name := range Classifiers() {
		m, err := New(map[bool]string{true: "pixels", false: "zones"}[name == scratch || name == fineTuned], name, nil, barelyTrained())
		if err != nil {
			t.Fatal(err)
		}
		ctx, stop := context.WithCancel(t.Context())
		_, _, err = m.Train(ctx, examplesFor(m), Plan{Folds: 2, Progress: func(string, int, int) { stop() }})
		if stop(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
