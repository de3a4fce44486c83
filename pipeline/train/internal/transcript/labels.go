// Package transcript scores the reading of whole pictures against their labels.
package transcript

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/train/internal/dataset"
)

// Label is what one picture says.
type Label struct {
	Path string
	Lang string
	Text string // lines end at "\n"
}

// Filter chooses rows of a table by what some of its columns hold: one of the values, with commas between.
type Filter map[string]string

func (f Filter) keeps(cell func(column string) string) bool {
	for column, values := range f {
		if !slices.Contains(strings.Split(values, ","), cell(column)) {
			return false
		}
	}
	return true
}

// Load returns the labels of a folder that are in a language, or all of them if lang is empty. A row that
// names no language is in lang.
func Load(folder, lang string, where Filter) (labels []Label, err error) {
	path := filepath.Join(folder, dataset.LabelsFile)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	needed := []string{"image", "text"}
	if lang == "" {
		needed = append(needed, "lang")
	}
	err = dataset.ReadTable(file, needed, func(_ int, cell func(string) string) error {
		label := Label{filepath.Join(folder, cell("image")), cmp.Or(strings.ToLower(cell("lang")), lang), strings.ReplaceAll(cell("text"), `\n`, "\n")}
		if lang != "" && label.Lang != lang || !where.keeps(cell) {
			return nil
		}
		if len(tokens(label.Text)) == 0 {
			return errors.New("the text has no letter or digit")
		}
		labels = append(labels, label)
		_, err := language.ScriptFor(label.Lang)
		return err
	})
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case len(labels) == 0 && lang != "":
		return nil, fmt.Errorf("%s: no row is in %q", path, lang)
	case len(labels) == 0:
		return nil, fmt.Errorf("%s: there are no rows", path)
	}
	return labels, nil
}

// IsPage reports whether the picture has several lines.
func (l Label) IsPage() bool { return strings.Contains(l.Text, "\n") }

// Picture decodes the labelled picture.
func (l Label) Picture(ctx context.Context) (picture image.Image, err error) {
	document, err := pipeline.Open(l.Path)
	if err == nil {
		picture, err = document.Page(ctx, 0)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.Path, err)
	}
	return picture, nil
}

// Read reads a picture of the label's text, and scores it. If it gives no text, the error says why
// and the tally has everything wrong.
func (l Label) Read(ctx context.Context, picture image.Image) (Tally, string, error) {
	page, err := pipeline.Read(ctx, picture, pipeline.Options{Lang: l.Lang})
	var words []pipeline.Word
	for _, line := range page.Lines {
		words = append(words, line.Words...)
	}
	return Compare(l.Text, words), page.Text, err
}
