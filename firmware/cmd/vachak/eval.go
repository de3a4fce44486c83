package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"vachak/firmware/internal/batch"
	"vachak/firmware/internal/report"
	"vachak/pipeline/train"
)

type evalCommand struct {
	classifierFlags
	Split  string   `default:"test" enum:"test,train" help:"Which rows to use: test or train."`
	Only   string   `default:"" enum:",vowels,consonants" placeholder:"GROUP" help:"Score only the rows of vowels, or of consonants."`
	Matrix string   `placeholder:"FILE.svg" help:"Also draw the confusion matrix in this file."`
	Floor  float64  `placeholder:"PERCENT" help:"Exit with 1 if accuracy is below this."`
	Data   []string `arg:"" help:"Folders that each hold sheets of glyphs and a labels.tsv."`
}

func (c *evalCommand) Validate() error {
	if c.Matrix != "" && (len(c.Data) > 1 || !strings.EqualFold(filepath.Ext(c.Matrix), ".svg")) {
		return errors.New("--matrix takes a name that ends in .svg, and one data folder")
	}
	return nil
}

func (c *evalCommand) Run(ctx context.Context, std streams) error {
	run := batch.Batch{Out: std.out, Log: std.err, JSON: c.JSON, Label: "==> %s <==\n"}
	return outcome(run.Run(ctx, c.Data, func(folder string) (batch.Result, error) {
		bar := batch.NewProgress(std.err)
		defer bar.Clear()
		scores, err := train.Evaluate(ctx, folder, train.EvalOptions{Classifier: c.options(), Split: c.Split, Only: c.Only, Progress: bar.Show})
		if err != nil {
			return batch.Result{}, err
		}
		result := batch.Result{Text: report.Text(scores), Fields: scores}
		if c.Matrix != "" {
			result.Shortfall = os.WriteFile(c.Matrix, report.SVG(scores), 0o644)
		}
		if 100*scores.Accuracy < c.Floor {
			result.Shortfall = errors.Join(result.Shortfall, fmt.Errorf("accuracy %.2f%% is below the floor of %g%%", 100*scores.Accuracy, c.Floor))
		}
		return result, nil
	}))
}
