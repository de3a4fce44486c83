// Package models holds the models that are built into the binary. "make models" remakes them.
package models

import (
	"embed"
	"fmt"
	"sync"

	"vachak/pipeline/internal/cell"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/recognise"
)

//go:embed *.model
var files embed.FS

var (
	glyphs = loaders("glyphs", recognise.Decode)
	cells  = loaders("cells", cell.Decode)
)

// Glyphs returns the glyph recogniser of a script, which is decoded on first use.
func Glyphs(script *language.Script) (*recognise.Recogniser, error) { return glyphs[script]() }

// Cells returns the reader of marks in a script's numerals, which is decoded on first use.
func Cells(script *language.Script) (*cell.Reader, error) { return cells[script]() }

// FileName names the file of one kind of model, "glyphs" or "cells", for a script.
func FileName(kind string, script *language.Script) string {
	return script.Name + "-" + kind + ".model"
}

func loaders[Model any](kind string, decode func([]byte) (*Model, error)) map[*language.Script]func() (*Model, error) {
	all := map[*language.Script]func() (*Model, error){}
	for _, script := range language.Scripts {
		all[script] = sync.OnceValues(func() (*Model, error) {
			file, err := files.ReadFile(FileName(kind, script))
			if err != nil {
				return nil, fmt.Errorf("built-in model: %w", err)
			}
			return decode(file)
		})
	}
	return all
}
