package main

import (
	"context"
	"errors"
	"fmt"
	"image"

	"vachak/pipeline"
	"vachak/pipeline/sample"
)

// note is the page of "make demo".
const note = "પ્રિય મિત્ર, નમસ્તે.\nકાલે સવારે ૧૦ વાગ્યે\nશાળામાં મળીશું."

// drawPage shows a page beside the text that is read from it, and the stages between the two.
func (s studio) drawPage(ctx context.Context) error {
	photo, err := sample.Photo(note, 1)
	if err != nil {
		return err
	}
	var stages []panel
	page, err := pipeline.Read(ctx, photo, pipeline.Options{Lang: "gu", Stage: collect(&stages)})
	if err != nil {
		return err
	}
	return errors.Join(
		s.figure(ctx, "page.jpg", 2, 296,
			panel{Picture: photo, Caption: "A synthetic photo of a Gujarati note"},
			panel{Text: page.Text, Caption: "What Vachak reads from it, and says aloud"}),
		s.figure(ctx, "page-stages.jpg", 3, 190, stages...))
}

// collect returns a function that adds each stage to panels, with its number and name.
func collect(panels *[]panel) func(string, image.Image) {
	return func(name string, picture image.Image) {
		*panels = append(*panels, panel{Picture: picture, Caption: fmt.Sprintf("%d. %s", len(*panels)+1, name)})
	}
}
