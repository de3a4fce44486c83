package cli

import (
	"context"
	"errors"
	"fmt"
	"image"
	"strings"

	"vachak/pipeline"
)

// Reading is the text of one file, whose pages follow one another.
type Reading struct {
	Text       string       `json:"text"`
	Confidence float64      `json:"confidence"`
	Lines      []Line       `json:"lines"`
	Unread     []UnreadPage `json:"unread_pages,omitempty"`
}

// Line is a line of text, and in a file of several pages the number of its page.
type Line struct {
	pipeline.Line
	Page int `json:"page,omitempty"`
}

// UnreadPage is a page that gave no text, in a file where others did. Blank pages are not listed.
type UnreadPage struct {
	Page  int    `json:"page"`
	Error string `json:"error"`
}

// ReadFile reads every page of a file. It fails only if no page gives any text. Stage, if set,
// is handed each stage's picture with the number of its page, which is 0 in a file of one.
func ReadFile(ctx context.Context, path string, opts pipeline.Options, stage func(page int, name string, picture image.Image)) (Reading, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return Reading{}, err
	}
	var reading Reading
	var texts []string
	why, words := pipeline.ErrNoWriting, 0
	for index := range document.Len() {
		number := 0
		if document.Len() > 1 {
			number = index + 1
		}
		if stage != nil {
			opts.Stage = func(name string, picture image.Image) { stage(number, name, picture) }
		}
		page, err := readPage(ctx, document, index, opts)
		if err != nil {
			if !errors.Is(err, pipeline.ErrNoWriting) {
				why, reading.Unread = err, append(reading.Unread, UnreadPage{number, err.Error()})
			}
			continue
		}
		texts = append(texts, page.Text)
		for _, line := range page.Lines {
			reading.Lines = append(reading.Lines, Line{line, number})
			reading.Confidence += page.Confidence * float64(len(line.Words))
			words += len(line.Words)
		}
	}
	if len(texts) == 0 {
		return Reading{}, why
	}
	reading.Text, reading.Confidence = strings.Join(texts, "\n"), reading.Confidence/float64(max(words, 1))
	return reading, nil
}

func readPage(ctx context.Context, document *pipeline.Document, index int, opts pipeline.Options) (pipeline.Page, error) {
	picture, err := document.Page(ctx, index)
	if err != nil {
		return pipeline.Page{}, err
	}
	return pipeline.Read(ctx, picture, opts)
}

// Shortfall names the pages that could not be read, or is nil.
func (r Reading) Shortfall() error {
	var all []error
	for _, page := range r.Unread {
		all = append(all, fmt.Errorf("page %d: %s", page.Page, page.Error))
	}
	return errors.Join(all...)
}

// ReadPages is Run for files of text. A stagesDir that is not empty gets a picture of each stage.
func (b Batch) ReadPages(ctx context.Context, paths []string, options pipeline.Options, stagesDir string, announcer *Announcer) (failed int, err error) {
	options.OnLine = announcer.Line
	index := 0
	return b.Run(ctx, paths, func(path string) (Result, error) {
		stages := NewStages(stagesDir, path, index, len(paths))
		index++
		reading, err := ReadFile(ctx, path, options, stages.Writer())
		announcer.EndInput(reading, err)
		return Result{Text: reading.Text, Fields: reading, Shortfall: errors.Join(reading.Shortfall(), stages.Err())}, err
	})
}
