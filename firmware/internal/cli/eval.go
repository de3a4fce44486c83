package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"vachak/pipeline/train"
)

// Evaluation measures accuracy on folders of labelled pictures.
type Evaluation struct {
	Floor  float64 // percent; an accuracy below it is a Shortfall
	Matrix string  // the SVG file for the confusion matrix; empty for none
	Log    io.Writer
}

// ScoreGlyphs measures a classifier.
func (e Evaluation) ScoreGlyphs(ctx context.Context, folder string, options train.EvalOptions) (Result, error) {
	bar := NewProgress(e.Log)
	defer bar.Clear()
	options.Progress = bar.Show
	scores, err := train.Evaluate(ctx, folder, options)
	if err != nil {
		return Result{}, err
	}
	if e.Matrix != "" {
		err = os.WriteFile(e.Matrix, matrixSVG(scores), 0o644)
	}
	return Result{Text: glyphScores(scores), Fields: scores, Shortfall: errors.Join(err, e.holdFloor(scores.Accuracy))}, nil
}

// ScoreText measures the reading of whole pictures.
func (e Evaluation) ScoreText(ctx context.Context, folder, lang string) (Result, error) {
	bar := NewProgress(e.Log)
	defer bar.Clear()
	scores, err := train.EvaluateText(ctx, folder, lang, bar.Show)
	if err != nil {
		return Result{}, err
	}
	return Result{Text: textScores(scores), Fields: scores, Shortfall: e.holdFloor(max(0, 1-scores.CharacterError))}, nil
}

func (e Evaluation) holdFloor(accuracy float64) error {
	if 100*accuracy < e.Floor {
		return fmt.Errorf("accuracy %.2f%% is below the floor of %g%%", 100*accuracy, e.Floor)
	}
	return nil
}
