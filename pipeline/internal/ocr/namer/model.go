package namer

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/papers/method"
)

const largestModel = 256 << 20 // bytes

// Model is the contents of a glyph model's file, which a user has chosen. It is safe for concurrent use.
type Model struct {
	glyphs  *recognise.Recogniser
	trained *method.Model // set in place of glyphs
}

// Load reads a glyph model's file, or one that "vachak train" wrote.
func Load(path string) (*Model, error) {
	var m Model
	file, err := ReadFile(path)
	if err == nil && method.Is(file) {
		m.trained, err = method.Decode(file)
	} else if err == nil {
		m.glyphs, err = recognise.Decode(file)
	}
	if err != nil {
		return nil, fmt.Errorf("model %s: %w", path, err)
	}
	return &m, nil
}

// ReadFile returns the bytes of a model file, and refuses at once what is too large to be one.
func ReadFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > largestModel) {
		return nil, fmt.Errorf("not a file of at most %d MB", largestModel>>20)
	}
	return os.ReadFile(path)
}

// Check returns why the model cannot name glyphs of some kinds in a script, or nil.
func (m *Model) Check(script *language.Script, kinds language.Kind) error {
	switch {
	case m.glyphs != nil:
		return SameScript(m.glyphs.Script, script)
	case m.trained == nil:
		return errors.New("it was not loaded")
	case !m.knows(script, kinds):
		classes := m.trained.Classes()
		return fmt.Errorf("none of its classes, such as %.20q, is a %s glyph of the kind asked for", classes[:min(len(classes), 3)], script.Name)
	}
	return nil
}

func (m *Model) knows(script *language.Script, kinds language.Kind) bool {
	return slices.ContainsFunc(m.trained.Classes(), func(class string) bool { return script.KindOf(class)&kinds != 0 })
}

// SameScript returns an error unless the script that a model reads is the one needed.
func SameScript(reads string, needed *language.Script) error {
	if reads != needed.Name {
		return fmt.Errorf("it reads the %s script, and the language needs %s", reads, needed.Name)
	}
	return nil
}
