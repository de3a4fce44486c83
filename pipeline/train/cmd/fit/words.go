package main

import (
	"path/filepath"

	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/train/internal/words"
)

type wordModelsCommand struct {
	Data string `arg:"" type:"existingdir" help:"Folder that holds the word lists, in text."`
	Out  string `required:"" type:"existingdir"`
	stamp
}

func (c wordModelsCommand) Run() error {
	for _, lang := range words.Languages {
		model, err := words.Count(filepath.Join(c.Data, "text"), lang)
		if err != nil {
			return err
		}
		if err := c.record(&model.Provenance, "make word-models", c.Data, "text"); err != nil {
			return err
		}
		if err := save(model, filepath.Join(c.Out, models.FileName("words", lang))); err != nil {
			return err
		}
	}
	return nil
}
