package method

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func searched(t *testing.T, examples []Example) (Finding, error) {
	t.Helper()
	m, err := New("affine", "knn", nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	_, finding, err := m.Train(t.Context(), examples, Plan{Folds: 5, SearchGlyphs: 1000})
	return finding, err
}

func TestSearchOutvotesWrongLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var examples []Example
	for i := range 400 {
		label := i % 2
		if rng.IntN(5) == 0 {
			label = 1 - label
		}
		examples = append(examples, Example{Features: []float32{float32(i % 2), rng.Float32(), rng.Float32(), rng.Float32()}, Text: fmt.Sprint(label)})
	}
	if got, err := searched(t, examples); err != nil || got.Settings["k"] < 5 || math.Abs(got.Accuracy-0.8) > 0.07 || got.Glyphs != 400 || got.ByWriter {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAWritersHabitsDoNotLeakBetweenFolds(t *testing.T) {
	// Each writer has a shape of their own for each class, and repeats it exactly.
	rng := rand.New(rand.NewPCG(1, 0))
	var named, unnamed []Example
	for i := range 80 {
		e := Example{Features: []float32{rng.Float32(), rng.Float32(), rng.Float32(), rng.Float32()}, Text: fmt.Sprint(i % 4)}
		unnamed = append(unnamed, e, e, e, e)
		e.Writer = fmt.Sprint(i / 4)
		named = append(named, e, e, e, e)
	}
	byWriter, _ := searched(t, named)
	atRandom, _ := searched(t, unnamed)
	if !byWriter.ByWriter || byWriter.Accuracy > 0.5 || atRandom.Accuracy < 0.9 {
		t.Errorf("by writer %+v, at random %+v", byWriter, atRandom)
	}
}

func TestEveryFoldLeavesEveryClassToLearnFrom(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		classes, folds, writers := 2+rng.IntN(4), 2+rng.IntN(4), []string{"", "a", "b", "c"}[:1+rng.IntN(4)]
		samples := make([]sample, classes+1+rng.IntN(12))
		for i := range samples {
			samples[i] = sample{class: i % classes, writer: writers[rng.IntN(len(writers))]}
		}
		deal(samples, classes, folds)
		for i := range classes * folds {
			if !slices.ContainsFunc(samples, func(s sample) bool { return s.class == i%classes && s.fold != i/classes }) {
				t.Fatalf("seed %d: a fold has all of a class: %v", seed, samples)
			}
		}
		if !slices.ContainsFunc(samples, func(s sample) bool { return s.fold != neverHeld }) {
			t.Fatalf("seed %d: nothing is held out", seed)
		}
	}
}

func TestCalibrationGivesTheOddsThatWereSeen(t *testing.T) {
	right, wrong := []heldOut{{[]float64{2, 0}, 0}}, []heldOut{{[]float64{2, 0}, 1}}
	if got := calibrate(slices.Concat(slices.Repeat(right, 900), slices.Repeat(wrong, 100))); math.Abs(math.Exp(2*got)-9) > 0.1 {
		t.Errorf("odds of %v for 9 in 10", math.Exp(2*got))
	}
	// Laplace's rule of succession.
	if got := calibrate(slices.Repeat(right, 8)); math.Abs(math.Exp(2*got)-9) > 0.1 {
		t.Errorf("odds of %v for 8 in 8", math.Exp(2*got))
	}
}

func TestTooFewGlyphsAreRefused(t *testing.T) {
	a, b := Example{Features: make([]float32, 4), Text: "a"}, Example{Features: make([]float32, 4), Text: "b"}
	for want, examples := range map[string][]Example{"are of 0": nil, "are of 1": {a, a}, "only one glyph": {a, b}} {
		if _, err := searched(t, examples); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
