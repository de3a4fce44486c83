package pipeline

import (
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/namer"
)

// Model names numerals and separate letters in place of the built-in glyph model. It is safe for concurrent use.
type Model struct{ loaded namer.Model }

// LoadModel reads a glyph model's file, or one that "vachak train" wrote.
func LoadModel(path string) (*Model, error) {
	loaded, err := namer.Load(path)
	if err != nil {
		return nil, err
	}
	return &Model{*loaded}, nil
}

// Check returns why the model cannot read a language, or nil.
func (m *Model) Check(lang string) error {
	script, err := language.ScriptFor(lang)
	if err != nil {
		return err
	}
	return m.loaded.Check(script, language.Digit|language.Syllable)
}
