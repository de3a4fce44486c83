package main

import (
	"context"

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

func (c *trainCommand) Run(ctx context.Context, std cli.Streams) error {
	return cli.Train(ctx, c.Data, c.options(), c.Out, c.JSON, std)
}
