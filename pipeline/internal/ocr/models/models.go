// Package models holds the models that are built into the binary. "make models" remakes them.
package models

import (
	"embed"
	"fmt"
	"sync"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/recognise"
)

//go:embed *.model
var files embed.FS

// loaders holds, by file name, a function that decodes the model on its first call.
var loaders sync.Map

// Glyphs returns the glyph recogniser of a script.
func Glyphs(script *language.Script) (*recognise.Recogniser, error) {
	return load(FileName("glyphs", script.Name), recognise.Decode)
}

// Cells returns the reader of marks in a script's numerals.
func Cells(script *language.Script) (*cell.Reader, error) {
	return load(FileName("cells", script.Name), cell.Decode)
}

// Marks returns the two models that read a mark between them.
func Marks(script *language.Script) (*cell.Ensemble, error) {
	cells, err := Cells(script)
	if err != nil {
		return nil, err
	}
	glyphs, err := Glyphs(script)
	return &cell.Ensemble{Reader: cells, Glyphs: glyphs}, err
}

// LineModel returns the model of running writing.
func LineModel() (*line.Model, error) { return load(LineFile, line.Decode) }

// LineFile names its file.
const LineFile = "lines.model"

// Lines returns the reader of running writing in gu, ne or hi.
func Lines(lang string) (reader line.Reader, err error) {
	if reader.Script, err = language.ScriptFor(lang); err != nil {
		return reader, err
	}
	if reader.Lexicon, err = Words(lang); err != nil {
		return reader, err
	}
	reader.Model, err = LineModel()
	return reader, err
}

// Words returns a language's model, with its dictionary if one is installed.
func Words(lang string) (lexicon.Lexicon, error) {
	return load(FileName("words", lang), func(file []byte) (lexicon.Lexicon, error) {
		model, err := lexicon.Decode(file)
		return lexicon.Lexicon{Model: model, Dictionary: lexicon.InstalledDictionary(lang)}, err
	})
}

// FileName names the file of one kind of model for a script or a language.
func FileName(kind, subject string) string { return subject + "-" + kind + ".model" }

func load[Model any](name string, decode func([]byte) (Model, error)) (Model, error) {
	loader, _ := loaders.LoadOrStore(name, sync.OnceValues(func() (model Model, err error) {
		file, err := files.ReadFile(name)
		if err != nil {
			return model, fmt.Errorf("built-in model: %w", err)
		}
		return decode(file)
	}))
	return loader.(func() (Model, error))()
}
