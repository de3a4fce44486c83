package main

import (
	"math/rand/v2"
	"os"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/train/internal/cells"
	"vachak/pipeline/train/internal/feed"
	"vachak/pipeline/train/internal/fitting"
)

type feedCellsCommand struct {
	Data   string `arg:"" type:"existingdir" help:"Folder of glyph collections and fonts."`
	Seed   uint64 `default:"1"`
	Script string `default:"" enum:",gujarati,devanagari,western" help:"Feed only this script."`
}

func (c feedCellsCommand) Run() error {
	var makers []*cells.Maker
	for _, script := range language.Scripts {
		if c.Script != "" && c.Script != script.Name {
			continue
		}
		maker, _, err := cells.NewMakers(c.Data, script)
		if err != nil {
			return err
		}
		makers = append(makers, maker)
		// Western marks have the most forms, and the only real cells.
		if script == language.Western {
			makers = append(makers, maker, maker)
		}
	}
	rng := rand.New(rand.NewPCG(c.Seed, 0))
	return feed.Serve(os.Stdout, func() feed.Batch { return cells.Batch(makers, rng) })
}

type cellModelsCommand struct {
	Data string `arg:"" type:"existingdir" help:"Folder of glyph collections and fonts."`
	modelArguments
}

func (c cellModelsCommand) Run() error {
	return c.write("cells", cell.Channels, func(script *language.Script, float *network.Float) (encoder, error) {
		train, held, err := cells.NewMakers(c.Data, script)
		if err != nil {
			return nil, err
		}
		return fitting.CellReader(train, held, float, os.Stdout)
	})
}
