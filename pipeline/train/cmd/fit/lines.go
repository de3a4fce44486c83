package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/train/internal/feed"
	"vachak/pipeline/train/internal/fitting"
	"vachak/pipeline/train/internal/lines"
	"vachak/pipeline/train/internal/realwords"
	"vachak/pipeline/train/internal/words"
)

// lineData is what lines are made from.
type lineData struct {
	Data  string `arg:"" type:"existingdir" help:"Folder of glyph collections, fonts and word lists."`
	Words string `type:"existingfile" help:"Real words, from real-words."`
}

func (d lineData) makers(held bool) (makers []*lines.Maker, err error) {
	var written realwords.Set
	if d.Words != "" {
		if written, err = realwords.Load(d.Words); err != nil {
			return nil, err
		}
	}
	return lines.NewMakers(d.Data, written, held)
}

type realWordsCommand struct {
	Data string `arg:"" type:"existingdir" help:"Folder that holds ne-words."`
	Out  string `required:""`
}

func (c realWordsCommand) Run() error {
	reader, err := models.Lines("ne")
	if err != nil {
		return err
	}
	set, leftOut, err := realwords.Prepare(c.Data, reader)
	if err != nil {
		return err
	}
	fmt.Printf("%d pictures to train on, %d to validate on, %d left out\n", len(set.Train), len(set.Held), leftOut)
	return set.Save(c.Out)
}

type feedLinesCommand struct {
	lineData
	Seed   uint64 `default:"1"`
	Script string `default:"" enum:",gujarati,devanagari" help:"Feed only this script."`
}

func (c feedLinesCommand) Run() error {
	makers, err := c.makers(false)
	if err != nil {
		return err
	}
	makers = slices.DeleteFunc(makers, func(m *lines.Maker) bool { return c.Script != "" && c.Script != m.Script.Name })
	stream := lines.Stream{Makers: makers, Rng: rand.New(rand.NewPCG(c.Seed, 0))}
	return feed.Serve(os.Stdout, stream.Batch)
}

type heldLinesCommand struct {
	lineData
	Out string `required:"" help:"Folder for a file of batches of each kind."`
}

func (c heldLinesCommand) Run() error {
	const batches = 5
	makers, err := c.makers(true)
	if err := cmp.Or(err, os.MkdirAll(c.Out, 0o755)); err != nil {
		return err
	}
	for _, maker := range makers {
		for kind, mix := range map[string]lines.Mix{"synthetic": {}, "print": {Printed: 1}, "real": {Real: 1}} {
			maker.Mix = mix
			stream := lines.Stream{Makers: []*lines.Maker{maker}, Rng: rand.New(rand.NewPCG(1, 0))}
			var file bytes.Buffer
			for range batches {
				if err := stream.Batch().Write(&file); err != nil {
					return err
				}
			}
			if err := os.WriteFile(filepath.Join(c.Out, maker.Script.Name+"-"+kind), file.Bytes(), 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}

type lineWeightsCommand struct {
	Out string `required:""`
}

func (c lineWeightsCommand) Run() error {
	model, err := models.LineModel()
	if err != nil {
		return err
	}
	file, err := json.Marshal(fitting.LineWeights(model))
	if err != nil {
		return err
	}
	return os.WriteFile(c.Out, file, 0o644)
}

type lineModelsCommand struct {
	lineData
	modelArguments
	stamp
	Lines int `default:"400" help:"How many synthetic lines of each script and kind to fit the search on."`
}

func (c lineModelsCommand) Run() error {
	float, err := c.network(line.Channels)
	if err != nil {
		return err
	}
	makers, err := c.makers(true)
	if err != nil {
		return err
	}
	var held []lines.Sample
	for _, maker := range makers {
		samples, err := maker.Held(c.Data, c.Lines, rand.New(rand.NewPCG(1, 0)))
		if err != nil {
			return err
		}
		held = append(held, samples...)
	}
	readers := map[string]line.Reader{}
	for _, lang := range words.Languages {
		script, _ := language.ScriptFor(lang)
		known, err := models.Words(lang)
		if err != nil {
			return err
		}
		readers[lang] = line.Reader{Script: script, Lexicon: known}
	}
	model, err := fitting.LineModel(float, held, readers)
	if err != nil {
		return err
	}
	learntFrom := []string{realwords.Collection, "gu-digits-*", "gu-letters-*", "gu-syllables-*", "ne-?hcd", "en-digit*", "fonts", "text"}
	if err := c.record(&model.Provenance, "fit line-models", c.Data, learntFrom...); err != nil {
		return err
	}
	fmt.Printf("%s\nweights %+v\nwords %.2f\nliterals %.2f\n", model.Provenance, model.Weights, model.Words, model.Literals)
	return save(model, filepath.Join(c.Out, models.LineFile))
}
