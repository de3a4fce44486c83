// Fit runs the steps that make the shipped glyph models. "make models" calls them in order.
package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/google/renameio/v2"

	"vachak/pipeline/internal/glyph"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/network"
	"vachak/pipeline/train/internal/corpus"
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

type streamCommand struct {
	Corpus string `arg:"" type:"existingfile"`
	Seed   uint64 `default:"1"`
}

func (c streamCommand) Run() error {
	loaded, err := corpus.Load(c.Corpus)
	if err != nil {
		return err
	}
	// The reader closes the pipe when it has had enough.
	signal.Ignore(syscall.SIGPIPE)
	if err := loaded.Stream(os.Stdout, math.MaxInt, c.Seed); !errors.Is(err, syscall.EPIPE) {
		return err
	}
	return nil
}

type modelsCommand struct {
	Corpus  string   `arg:"" type:"existingfile"`
	Network string   `arg:"" type:"existingfile" help:"Weights from fit_network.py."`
	Out     string   `arg:"" type:"existingdir"`
	Scripts []string `default:"gujarati,devanagari,western" enum:"gujarati,devanagari,western"`
}

func (c modelsCommand) Run() error {
	weights, err := os.ReadFile(c.Network)
	if err != nil {
		return err
	}
	float, err := network.ParseFloat(weights, glyph.Channels)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Network, err)
	}
	loaded, err := corpus.Load(c.Corpus)
	if err != nil {
		return err
	}
	for _, name := range c.Scripts {
		recogniser, err := fitting.Recogniser(language.ScriptNamed(name), loaded, float, os.Stdout)
		if err != nil {
			return err
		}
		file, err := recogniser.Encode()
		if err != nil {
			return err
		}
		if err := renameio.WriteFile(filepath.Join(c.Out, name+".model"), file, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	var steps struct {
		Corpus corpusCommand `cmd:"" help:"Build the training glyphs."`
		Stream streamCommand `cmd:"" help:"Write jittered samples for fit_network.py."`
		Models modelsCommand `cmd:"" help:"Quantize the network, and train and calibrate the classifiers."`
	}
	command := kong.Parse(&steps)
	command.FatalIfErrorf(command.Run())
}
