package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"vachak/firmware/internal/cli"
	"vachak/pipeline/train"
)

type trainCommand struct {
	Features   string             `placeholder:"NAME+NAME" help:"pixel-ratio, gradient, geometry, profiles, lbp, cslbp, wavelet, pant, pant-steps, zones, projections, chain-code, structural, zone-patterns, cross-correlation, patel-desai, topology, affine, affine-4, affine-5, affine-8, pixels or pretrained, joined by +. None for cnn and fine-tuned."`
	Classifier string             `required:"" placeholder:"NAME" help:"knn, knn-cityblock, knn-cosine, knn-correlation, svm-linear, svm-poly, svm-rbf, bayes, mlp-lm, mlp-gdma, rbf-network, tree-knn, cnn or fine-tuned."`
	Out        string             `required:"" placeholder:"FILE" help:"Where to write the model."`
	Set        map[string]float64 `mapsep:"," placeholder:"NAME=VALUE" help:"Fix a parameter, such as k=3, in place of searching for it."`
	Folds      int                `default:"5" help:"How many parts cross-validation uses."`
	Seed       uint64             `default:"1" help:"The same seed and data give the same model."`
	Lang       string             `default:"" enum:",gu,ne,hi,en" placeholder:"LANG" help:"Take the labels 0 to 9 for the digits of gu, ne or hi."`
	From       string             `default:"" enum:",gu,ne,hi,en" placeholder:"LANG" help:"Whose built-in network is the pre-trained one. By default, that of the labels."`
	JSON       bool               `help:"Print the outcome as JSON."`
	Data       []string           `arg:"" help:"Each a labels.tsv, a folder that holds one, or a folder with a folder of pictures for each class."`
}

func (c *trainCommand) options() train.Options {
	return train.Options{Features: c.Features, Classifier: c.Classifier, Fixed: c.Set, Folds: c.Folds, Seed: c.Seed, Lang: c.Lang, From: c.From}
}

// AfterApply runs once kong has found every required flag.
func (c *trainCommand) AfterApply() error { return c.options().Validate() }

func (c *trainCommand) Run(ctx context.Context, std streams) error {
	if !holdsModelOrNothing(c.Out) {
		return fmt.Errorf("%s is there already, and is not a model: give --out another name", c.Out)
	}
	// Opened first, so that an hour's training does not end in a missing folder.
	file, err := renameio.NewPendingFile(c.Out, renameio.WithTempDir(filepath.Dir(c.Out)), renameio.WithPermissions(0o644))
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", c.Out, err)
	}
	defer func() { _ = file.Cleanup() }() // a stray temporary file is no reason to fail
	progress, opts := stagedProgress{log: std.err, bar: &cli.Progress{}}, c.options()
	opts.Progress = progress.show
	trained, err := train.Train(ctx, c.Data, opts)
	progress.bar.Clear()
	if err != nil {
		return err
	}
	if _, err := file.Write(trained.File); err != nil {
		return err
	}
	if err := file.CloseAtomicallyReplace(); err != nil {
		return err
	}
	if len(trained.Foreign) > 0 {
		fmt.Fprintf(std.err, "vachak: these labels are not glyphs of one script, so nothing will be read as them: %q\n", trained.Foreign)
	}
	if c.JSON {
		return json.NewEncoder(std.out).Encode(trained)
	}
	c.describe(std.out, trained)
	return nil
}

func holdsModelOrNothing(path string) bool {
	const start = "vachak " // of every model file
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return err != nil
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, int64(len(start))))
	return err == nil && strings.HasPrefix(start, string(head))
}

func (c *trainCommand) describe(out io.Writer, trained *train.Trained) {
	fmt.Fprintf(out, "trained on %d glyphs of %d classes\n", trained.Glyphs, len(trained.Classes))
	if trained.Blanks > 0 {
		fmt.Fprintf(out, "left out %d with no ink or no label\n", trained.Blanks)
	}
	fmt.Fprint(out, "parameters")
	for _, name := range slices.Sorted(maps.Keys(trained.Parameters)) {
		fmt.Fprintf(out, " %s=%g", name, trained.Parameters[name])
	}
	check, split := trained.Validation, "at random, so other writers will score less"
	if check.ByWriter {
		split = "by writer"
	}
	fmt.Fprintf(out, "\ncross-validation %.2f%% of %d glyphs, in %d folds %s\n", 100*check.Accuracy, check.Glyphs, check.Folds, split)
	if test := trained.Test; test != nil {
		fmt.Fprintf(out, "test rows %.2f%% of %d glyphs, F1 %.2f%%\n", 100*test.Accuracy, test.Glyphs, 100*test.F1)
	}
	fmt.Fprintf(out, "wrote %s, %d KB\n", c.Out, (len(trained.File)+1023)/1024)
}

// stagedProgress names each stage, and gives it a bar of its own.
type stagedProgress struct {
	log   io.Writer
	stage string
	bar   *cli.Progress
}

func (p *stagedProgress) show(stage string, done, total int) {
	if stage != p.stage {
		p.bar.Clear()
		p.stage, p.bar = stage, cli.NewProgress(p.log)
		fmt.Fprintf(p.log, "%s…\n", stage)
	}
	p.bar.Show(done, total)
}
