package method

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync"

	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/papers/classify"
	"vachak/pipeline/internal/papers/feature"
)

// mostClasses is set by the SVM, which has a machine for every two.
const mostClasses = 600

// Method is features with a classifier, ready to be trained.
type Method struct {
	features   []string
	family     feature.Family
	learner    learner
	candidates []Settings
	base       *network.Network
}

// NeedsBase reports whether a method starts from a network that is trained already.
func NeedsBase(features, classifier string) bool {
	return strings.EqualFold(classifier, fineTuned) || slices.Contains(feature.Split(features), feature.Pretrained)
}

// New checks the names, as in "gradient+cslbp" and "svm-rbf", and the parameters that are not to be searched for.
func New(features, classifier string, fixed Settings, base *network.Network) (*Method, error) {
	learner, err := learnerNamed(strings.ToLower(classifier))
	if err != nil {
		return nil, err
	}
	m := &Method{features: feature.Split(features), learner: learner, base: base}
	switch {
	case m.takesPixels() && len(m.features) == 0:
		m.features = []string{feature.Pixels}
	case m.takesPixels() && !slices.Equal(m.features, []string{feature.Pixels}):
		return nil, fmt.Errorf("%s learns its own features: name none, or %s", learner.name, feature.Pixels)
	case learner.name == treeKNN && slices.Contains(m.features, feature.Topology):
		return nil, fmt.Errorf("%s asks about %s by itself: name only the features for its KNN", treeKNN, feature.Topology)
	case learner.name == treeKNN && len(m.features) > 0:
		m.features = slices.Insert(m.features, 0, feature.Topology)
	}
	if m.family, err = feature.Join(m.features, base); err != nil {
		return nil, err
	}
	if m.candidates, err = learner.candidates(fixed); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Method) takesPixels() bool { return m.learner.name == scratch || m.learner.name == fineTuned }

// Extract returns the features of a glyph alone on white, or nil for a blank.
func (m *Method) Extract(glyph *image.Gray) []float32 {
	if prepared := feature.NewGlyph(glyph); prepared != nil {
		return m.family.Extract(prepared)
	}
	return nil
}

// Example is one labelled glyph.
type Example struct {
	Features []float32 // from Extract
	Text     string    // in NFC
	Writer   string    // empty if unknown
}

// Plan says how a method is trained. The same plan and examples give the same model.
type Plan struct {
	Seed uint64
	// Folds is the number of parts for cross-validation. With none, each parameter takes its first
	// value, and the model's chances are not calibrated.
	Folds int
	// SearchGlyphs is about how many of the examples cross-validation uses.
	SearchGlyphs int
	// Progress, if set, is called from one goroutine at a time.
	Progress func(stage string, done, total int)
}

// Train finds the parameters by cross-validation, and then trains on all the examples.
func (m *Method) Train(ctx context.Context, examples []Example, plan Plan) (*Model, Finding, error) {
	texts, err := classesOf(examples)
	if err != nil {
		return nil, Finding{}, err
	}
	model := &Model{stored: stored{Texts: texts, Features: m.features, Classifier: m.learner.name}, family: m.family}
	if slices.Contains(m.features, feature.Pretrained) {
		model.Base = m.base
	}
	if model.Scale = unchanged(m.family.Length()); !m.takesPixels() {
		model.Scale = fitScale(examples)
	}
	samples := make([]sample, len(examples))
	for i, e := range examples {
		class, _ := slices.BinarySearch(texts, e.Text)
		samples[i] = sample{vector: model.Scale.apply(e.Features), class: class, writer: e.Writer}
	}
	t := &training{Method: m, Plan: plan, classes: len(texts)}
	finding := t.search(ctx, samples)
	if ctx.Err() == nil {
		model.classifier, model.Sharpness = t.fit(ctx, samples, finding.Settings, "training", 0, 1), finding.sharpness
	}
	if err := ctx.Err(); err != nil {
		return nil, Finding{}, err
	}
	return model, finding, nil
}

func classesOf(examples []Example) ([]string, error) {
	var texts []string
	for _, e := range examples {
		texts = append(texts, e.Text)
	}
	slices.Sort(texts)
	switch texts = slices.Compact(texts); {
	case len(texts) < 2 || len(texts) > mostClasses:
		return nil, fmt.Errorf("training needs from 2 to %d classes, and the glyphs are of %d", mostClasses, len(texts))
	case len(texts) == len(examples):
		return nil, fmt.Errorf("each of the %d classes has only one glyph, which leaves none to check the model on", len(texts))
	}
	return slices.Clip(texts), nil
}

type training struct {
	*Method
	Plan
	classes   int
	reporting sync.Mutex
}

// fit trains one classifier, as one of the rounds of a stage.
func (t *training) fit(ctx context.Context, samples []sample, settings Settings, stage string, round, rounds int) classify.Classifier {
	const ticks = 100 // in a round
	shown := -1
	set := classify.TrainingSet{ByClass: make([][][]int8, t.classes), Seed: t.Seed, Progress: func(done, total int) bool {
		t.reporting.Lock()
		defer t.reporting.Unlock()
		if tick := ticks * done / total; t.Progress != nil && tick > shown {
			shown = tick
			t.Progress(stage, round*ticks+tick, rounds*ticks)
		}
		return ctx.Err() == nil
	}}
	for _, s := range samples {
		set.ByClass[s.class] = append(set.ByClass[s.class], s.vector)
	}
	set.Progress(0, 1)
	defer set.Progress(1, 1)
	return t.learner.train(set, settings, t.base)
}
