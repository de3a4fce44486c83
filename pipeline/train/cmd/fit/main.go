// Fit runs the steps that make the shipped models. "make models" calls them in order.
package main

import (
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/alecthomas/kong"

	"vachak/pipeline/durable"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/models"
)

// modelArguments are shared by the steps that end in model files.
type modelArguments struct {
	Network string   `required:"" type:"existingfile" help:"Weights from fit_network.py."`
	Out     string   `required:"" type:"existingdir"`
	Scripts []string `default:"gujarati,devanagari,western" enum:"gujarati,devanagari,western"`
}

type encoder interface{ Encode() ([]byte, error) }

func (a modelArguments) network(channels int) (*network.Float, error) {
	weights, err := os.ReadFile(a.Network)
	if err != nil {
		return nil, err
	}
	float, err := network.ParseFloat(weights, channels)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.Network, err)
	}
	return float, nil
}

// write makes and saves a model of one kind for each script.
func (a modelArguments) write(kind string, channels int, fit func(*language.Script, *network.Float) (encoder, error)) error {
	float, err := a.network(channels)
	if err != nil {
		return err
	}
	for _, name := range a.Scripts {
		script := language.ScriptNamed(name)
		model, err := fit(script, float)
		if err != nil {
			return err
		}
		if err := save(model, filepath.Join(a.Out, models.FileName(kind, name))); err != nil {
			return err
		}
	}
	return nil
}

func save(model encoder, path string) error {
	file, err := model.Encode()
	if err != nil {
		return err
	}
	return durable.WriteFile(path, file, 0o644)
}

func main() {
	var steps struct {
		Corpus      corpusCommand      `cmd:"" help:"Build the training glyphs."`
		FeedGlyphs  feedGlyphsCommand  `cmd:"" help:"Write glyphs for fit_network.py."`
		GlyphModels glyphModelsCommand `cmd:"" help:"Quantize the glyph network, and train and calibrate its classifiers."`
		FeedCells   feedCellsCommand   `cmd:"" help:"Write mark cells for fit_network.py."`
		CellModels  cellModelsCommand  `cmd:"" help:"Quantize the cell network, and train and calibrate its classifiers."`
		RealWords   realWordsCommand   `cmd:"" help:"Prepare the real words, and leave out those with wrong labels."`
		HeldLines   heldLinesCommand   `cmd:"" help:"Write validation lines for fit_network.py."`
		LineWeights lineWeightsCommand `cmd:"" help:"Write the shipped line network as weights to train further."`
		FeedLines   feedLinesCommand   `cmd:"" help:"Write synthetic lines for fit_network.py."`
		WordModels  wordModelsCommand  `cmd:"" help:"Count the language models."`
		LineModels  lineModelsCommand  `cmd:"" help:"Quantize the line network, and fit its search and confidence."`
		Describe    describeCommand    `cmd:"" help:"Print how the shipped line and language models were made."`
	}
	signal.Ignore(syscall.SIGPIPE) // see feed.Serve
	command := kong.Parse(&steps)
	command.FatalIfErrorf(command.Run())
}
