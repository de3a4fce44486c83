package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/train/internal/words"
)

// stamp is how a step that ends in a model was started.
type stamp struct {
	Commit string `default:"unknown" help:"Of this code, for the model's history."`
}

// record adds the step to a model's provenance, with a hash of the data folder's parts that it read.
func (s stamp) record(p *modelfile.Provenance, command, dataFolder string, parts ...string) error {
	hash, data := sha256.New(), os.DirFS(dataFolder)
	for _, pattern := range parts {
		roots, _ := fs.Glob(data, filepath.ToSlash(pattern))
		for _, root := range roots {
			err := fs.WalkDir(data, root, func(path string, entry fs.DirEntry, err error) error {
				if err != nil || entry.IsDir() {
					return err
				}
				file, err := fs.ReadFile(data, path)
				fmt.Fprintf(hash, "%s %x\n", path, sha256.Sum256(file))
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	p.Runs, p.Data = append(p.Runs, modelfile.Run{Commit: s.Commit, Command: command}), fmt.Sprintf("%x", hash.Sum(nil))
	return nil
}

type describeCommand struct{}

func (describeCommand) Run() error {
	lines, err := models.LineModel()
	if err != nil {
		return err
	}
	fmt.Printf("lines\n%s\n", lines.Provenance)
	for _, lang := range words.Languages {
		known, err := models.Words(lang)
		if err != nil {
			return err
		}
		fmt.Printf("\n%s words\n%s\n", lang, known.Provenance)
	}
	return nil
}
