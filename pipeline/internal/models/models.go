// Package models holds the models that are built into the binary. "make models" remakes them.
package models

import (
	"embed"
	"fmt"
	"sync"

	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/recognise"
)

//go:embed *.model
var files embed.FS

var glyphs = func() map[*language.Script]func() (*recognise.Recogniser, error) {
	loaders := map[*language.Script]func() (*recognise.Recogniser, error){}
	for _, script := range language.Scripts {
		loaders[script] = sync.OnceValues(func() (*recognise.Recogniser, error) {
			file, err := files.ReadFile(script.Name + ".model")
			if err != nil {
				return nil, fmt.Errorf("built-in model: %w", err)
			}
			return recognise.Decode(file)
		})
	}
	return loaders
}()

// Glyphs returns the recogniser of a script, which is decoded on first use.
func Glyphs(script *language.Script) (*recognise.Recogniser, error) { return glyphs[script]() }
