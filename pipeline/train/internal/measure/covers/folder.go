package covers

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"

	"vachak/pipeline"
	"vachak/pipeline/internal/support/parallel"
)

const (
	labelsFile = "labels.jsonl"
	formFile   = "form.toml"
)

// label is one line of a folder's labels.
type label struct {
	File    string            `json:"file"`
	Writer  string            `json:"hand,omitempty"`
	Booklet string            `json:"booklet,omitempty"` // the same for two photos of one book
	Fields  map[string]string `json:"fields"`            // those that are written
	AddsUp  bool              `json:"adds_up"`
	Corners [4][2]float64     `json:"table_corners"` // clockwise from the top left
}

func readLabels(folder string) (labels []label, err error) {
	table, err := os.ReadFile(filepath.Join(folder, labelsFile))
	if err != nil {
		return nil, err
	}
	for lines := json.NewDecoder(bytes.NewReader(table)); lines.More(); {
		var next label
		if err := lines.Decode(&next); err != nil {
			return nil, fmt.Errorf("%s, entry %d: %w", labelsFile, len(labels)+1, err)
		}
		labels = append(labels, next)
	}
	return labels, nil
}

func firstPage(path string) (image.Image, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return nil, err
	}
	return document.Page(context.Background(), 0)
}

// writeCovers fills a folder with photos and their labels. It calls cover from several goroutines.
func writeCovers(folder string, count int, cover func(index int) (truth label, file []byte, err error)) error {
	lines, failures := make([][]byte, count), make([]error, count)
	parallel.For(count, func(i int) {
		truth, file, err := cover(i)
		if failures[i] = err; err == nil {
			line, err := json.Marshal(truth)
			lines[i], failures[i] = append(line, '\n'), errors.Join(err, os.WriteFile(filepath.Join(folder, truth.File), file, 0o644))
		}
	})
	if err := errors.Join(failures...); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, labelsFile), bytes.Join(lines, nil), 0o644)
}
