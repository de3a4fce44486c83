// Package method joins any features to any classifier: it finds their parameters by
// cross-validation, trains them, and keeps the result in a model file.
package method

import (
	"bytes"
	"encoding/gob"
	"errors"
	"image"
	"slices"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/papers/classify"
	"vachak/pipeline/internal/papers/feature"
	"vachak/pipeline/internal/support/stat"
)

var format = modelfile.Format{Kind: "method", Version: 1}

// Model names glyphs by one method. It is safe for concurrent use.
type Model struct {
	stored
	family     feature.Family
	classifier classify.Classifier
}

// stored is what a model's file holds.
type stored struct {
	Texts      []string
	Features   []string
	Base       *network.Network // for pretrained features; a copy, since the built-in one changes with releases
	Scale      scale
	Classifier string
	Trained    []byte  // the classifier, in gob
	Sharpness  float64 // turns its scores into log-odds
}

// Is reports whether a file says that it holds a Model, sound or not.
func Is(file []byte) bool { return bytes.HasPrefix(file, []byte("vachak "+format.Kind+"\n")) }

// Encode returns the contents of a model file.
func (m *Model) Encode() ([]byte, error) {
	var trained bytes.Buffer
	if err := gob.NewEncoder(&trained).Encode(m.classifier); err != nil {
		return nil, err
	}
	file := m.stored
	file.Trained = trained.Bytes()
	return format.Encode(file)
}

// Decode reads a model file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Model, error) {
	var m Model
	if err := format.Decode(file, &m.stored, m.restore); err != nil {
		return nil, err
	}
	return &m, nil
}

func (m *Model) restore() error {
	learner, err := learnerNamed(m.Classifier)
	if err != nil {
		return err
	}
	if m.family, err = feature.Join(m.Features, m.Base); err != nil {
		return err
	}
	length := m.family.Length()
	if len(m.Texts) < 2 || len(m.Scale.Lows) != length || len(m.Scale.Gains) != length || !(m.Sharpness > 0 && m.Sharpness <= sharpest) {
		return errors.New("its classes, features and scales do not match")
	}
	m.classifier = learner.empty()
	if err := gob.NewDecoder(bytes.NewReader(m.Trained)).Decode(m.classifier); err != nil {
		return err
	}
	m.Trained = nil
	return m.classifier.Validate(len(m.Texts), length)
}

// Classes returns the text of each class, in NFC.
func (m *Model) Classes() []string { return slices.Clone(m.Texts) }

// Probabilities returns the chance of each class, for a glyph alone on white as glyph.Isolate gives it,
// or nil for a blank. They add up to 1: a model knows nothing but its classes.
func (m *Model) Probabilities(glyph *image.Gray) []float64 {
	prepared := feature.NewGlyph(glyph)
	if prepared == nil {
		return nil
	}
	return m.ProbabilitiesOf(m.family.Extract(prepared))
}

// ProbabilitiesOf is the second half of Probabilities, for a caller that has the features already.
func (m *Model) ProbabilitiesOf(features []float32) []float64 {
	chances := m.classifier.Scores(m.Scale.apply(features))
	floats.Scale(m.Sharpness, chances)
	stat.Softmax(chances)
	return chances
}
