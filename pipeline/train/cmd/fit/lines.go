package main

import (
	"math/rand/v2"
	"os"
	"slices"

	"vachak/pipeline/train/internal/feed"
	"vachak/pipeline/train/internal/lines"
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
