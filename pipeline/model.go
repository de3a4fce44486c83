package pipeline

import (
	"errors"
	"fmt"
	"image"
	"os"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/internal/papers/method"
	"vachak/pipeline/profile"
)

const largestModel = 256 << 20 // bytes

// Model names numerals and separate letters in place of the built-in glyph model. It is safe for concurrent use.
type Model struct {
	glyphs  *recognise.Recogniser
	trained *method.Model // set in place of glyphs
}

// LoadModel reads a glyph model's file, or one that "vachak train" wrote.
func LoadModel(path string) (*Model, error) {
	var m Model
	file, err := readModel(path)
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

func readModel(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > largestModel) {
		return nil, fmt.Errorf("not a file of at most %d MB", largestModel>>20)
	}
	return os.ReadFile(path)
}

// Check returns why the model cannot read a language, or nil.
func (m *Model) Check(lang string) error {
	script, err := language.ScriptFor(lang)
	if err != nil {
		return err
	}
	return m.check(script, language.Digit|language.Syllable)
}

func (m *Model) check(script *language.Script, kinds language.Kind) error {
	switch {
	case m.glyphs != nil:
		return sameScript(m.glyphs.Script, script)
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

func sameScript(reads string, needed *language.Script) error {
	if reads != needed.Name {
		return fmt.Errorf("it reads the %s script, and the language needs %s", reads, needed.Name)
	}
	return nil
}

// namer gives glyphs their text. A trained model knows no scribbles or halves of glyphs, so even with
// one it is the recogniser that cuts up a page and that places the taught examples.
type namer struct {
	recogniser *recognise.Recogniser
	script     *language.Script
	model      *Model // nil unless it is a trained one
	lessons    recognise.Lessons
}

func newNamer(script *language.Script, kinds language.Kind, model *Model, writer *profile.Profile) (n namer, err error) {
	if model != nil {
		if err := model.check(script, kinds); err != nil {
			return namer{}, fmt.Errorf("the model does not fit: %w", err)
		}
		n.recogniser = model.glyphs
	}
	if n.recogniser == nil {
		if n.recogniser, err = models.Glyphs(script); err != nil {
			return namer{}, err
		}
		n.model = model
	}
	n.script, n.lessons = script, taught.Glyphs(writer, n.recogniser)
	return n, nil
}

// plain reports whether the recogniser's own readings are the last word.
func (n namer) plain() bool { return n.model == nil && n.lessons.Empty() }

// name returns the best reading of a glyph among any kinds, given the recogniser's evidence on it.
func (n namer) name(picture *image.Gray, evidence recognise.Evidence) func(language.Kind) recognise.Reading {
	votes := evidence.Votes(n.lessons)
	var listed recognise.Listed
	if n.model != nil {
		listed = recognise.Listed{Script: n.script, Classes: n.model.trained.Classes(), Chances: n.model.trained.Chances(picture)}
	}
	return func(kinds language.Kind) recognise.Reading {
		if n.model != nil && n.model.knows(n.script, kinds) {
			return listed.Taught(kinds, votes)
		}
		return evidence.Taught(kinds, votes)
	}
}
