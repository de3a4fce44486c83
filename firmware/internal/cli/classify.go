package cli

import (
	"context"
	"fmt"

	"vachak/pipeline"
)

// ClassifyFile names the one glyph in a picture.
func ClassifyFile(ctx context.Context, path string, classifier *pipeline.Classifier) (Result, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return Result{}, err
	}
	if document.Len() > 1 {
		return Result{}, fmt.Errorf("it has %d pages, and classify takes one glyph a file", document.Len())
	}
	crop, err := document.Page(ctx, 0)
	if err != nil {
		return Result{}, err
	}
	glyph := classifier.Classify(crop)
	return Result{Text: fmt.Sprintf("%s\t%.3f", glyph.Text, glyph.Confidence), Fields: glyph}, nil
}
