package main

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/train/internal/feed"
	"vachak/pipeline/train/internal/fitting"
	"vachak/pipeline/train/internal/lines"
	"vachak/pipeline/train/internal/words"
)

type feedLinesCommand struct {
	Data   string `arg:"" type:"existingdir" help:"Folder of glyph collections, fonts and word lists."`
	Seed   uint64 `default:"1"`
	Script string `default:"" enum:",gujarati,devanagari" help:"Feed only this script."`
}

func (c feedLinesCommand) Run() error {
	makers, err := lines.NewMakers(c.Data, false)
	if err != nil {
		return err
	}
	makers = slices.DeleteFunc(makers, func(m *lines.Maker) bool { return c.Script != "" && c.Script != m.Script.Name })
	stream := lines.Stream{Makers: makers, Rng: rand.New(rand.NewPCG(c.Seed, 0))}
	return feed.Serve(os.Stdout, stream.Batch)
}

type lineModelsCommand struct {
	Data string `arg:"" type:"existingdir" help:"Folder of glyph collections, fonts and word lists."`
	modelArguments
}

func (c lineModelsCommand) Run() error {
	makers, err := lines.NewMakers(c.Data, true)
	if err != nil {
		return err
	}
	lexicons := map[string]lexicon.Lexicon{}
	for _, lang := range words.Languages {
		if lexicons[lang], err = models.Words(lang); err != nil {
			return err
		}
	}
	c.Scripts = slices.DeleteFunc(c.Scripts, func(name string) bool { return name == language.Western.Name })
	return c.write("lines", line.Channels, func(script *language.Script, float *network.Float) (encoder, error) {
		return fitting.LineReader(makers[slices.Index(line.Scripts, script)], float, lexicons, os.Stdout)
	})
}

type wordModelsCommand struct {
	Data string `arg:"" type:"existingdir" help:"Folder that holds the word lists, in text."`
	Out  string `required:"" type:"existingdir"`
}

func (c wordModelsCommand) Run() error {
	for _, lang := range words.Languages {
		model, err := words.Count(filepath.Join(c.Data, "text"), lang)
		if err != nil {
			return err
		}
		if err := save(model, filepath.Join(c.Out, models.FileName("words", lang))); err != nil {
			return err
		}
	}
	return nil
}
