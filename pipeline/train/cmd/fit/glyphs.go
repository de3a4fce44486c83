package main

import (
	"math/rand/v2"
	"os"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/train/internal/corpus"
	"vachak/pipeline/train/internal/feed"
	"vachak/pipeline/train/internal/fitting"
)

type corpusCommand struct {
	Data  string  `arg:"" type:"existingdir" help:"Folder of glyph collections and fonts."`
	Out   string  `arg:"" help:"Scratch file to write."`
	Scale float64 `default:"1" help:"Share of the full corpus to make."`
}

func (c corpusCommand) Run() error {
	built, err := corpus.Build(c.Data, c.Scale, os.Stderr)
	if err != nil {
		return err
	}
	return built.Save(c.Out)
}

type feedGlyphsCommand struct {
	Corpus string `arg:"" type:"existingfile"`
	Seed   uint64 `default:"1"`
	Script string `default:"" enum:",gujarati,devanagari,western" help:"Feed only this script."`
}

func (c feedGlyphsCommand) Run() error {
	loaded, err := corpus.Load(c.Corpus)
	if err != nil {
		return err
	}
	if c.Script != "" {
		loaded.Train = slices.DeleteFunc(loaded.Train, func(s corpus.Source) bool { return s.Script.Name != c.Script })
	}
	return feed.Serve(os.Stdout, loaded.Batches(rand.New(rand.NewPCG(c.Seed, 0))))
}

type glyphModelsCommand struct {
	Corpus string `arg:"" type:"existingfile"`
	modelArguments
}

func (c glyphModelsCommand) Run() error {
	loaded, err := corpus.Load(c.Corpus)
	if err != nil {
		return err
	}
	return c.write("glyphs", glyph.Channels, func(script *language.Script, float *network.Float) (encoder, error) {
		return fitting.Recogniser(script, loaded, float, os.Stdout)
	})
}
