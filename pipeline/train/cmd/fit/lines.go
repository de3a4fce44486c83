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
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/ml/network"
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
	reader, err := models.Lines(language.Devanagari)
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

// Run starts every script's head from the Gujarati reader's, with the symbols that it lacks unlikely.
func (c lineWeightsCommand) Run() error {
	const unlikely = -6
	reader, err := models.Lines(language.Gujarati)
	if err != nil {
		return err
	}
	float, featureStep := reader.Network.Dequantize()
	shipped := reader.Head.Dequantize(featureStep)
	known, inputs := len(shipped.Bias)-1, shipped.Inputs
	add := func(from, to int, bias float32) {
		missing := line.Outputs - (to - from)
		float.Head.Weights = slices.Concat(float.Head.Weights, shipped.Weights[from*inputs:to*inputs], make([]float32, missing*inputs))
		float.Head.Bias = slices.Concat(float.Head.Bias, shipped.Bias[from:to], slices.Repeat([]float32{bias}, missing))
	}
	for range line.Scripts {
		add(0, known, unlikely)
	}
	add(known, known+1, 0)
	file, err := json.Marshal(float)
	if err != nil {
		return err
	}
	return os.WriteFile(c.Out, file, 0o644)
}

type lineModelsCommand struct {
	lineData
	modelArguments
}

func (c lineModelsCommand) Run() error {
	makers, err := c.makers(true)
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
