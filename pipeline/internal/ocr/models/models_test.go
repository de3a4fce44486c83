package models

import (
	"io/fs"
	"regexp"
	"slices"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ocr/recognise"
)

func TestEveryScriptHasItsModels(t *testing.T) {
	for _, script := range language.Scripts {
		recogniser, err := Glyphs(script)
		if err != nil || recogniser.Script != script.Name || !slices.Equal(recogniser.Main.Classes, recognise.Classes(script)) {
			t.Errorf("%s glyphs: wrong script or classes, or %v", script.Name, err)
		}
		if reader, err := Cells(script); err != nil || reader.Script != script.Name {
			t.Errorf("%s cells: wrong script, or %v", script.Name, err)
		}
	}
}

func TestEveryLanguageHasItsLineModels(t *testing.T) {
	for _, lang := range []string{"gu", "ne", "hi"} {
		reader, err := Lines(lang)
		if err != nil || reader.Lexicon.Lang != lang {
			t.Fatalf("%s: wrong language, or %v", lang, err)
		}
		for _, made := range []modelfile.Provenance{reader.Provenance, reader.Lexicon.Provenance} {
			untraceable := func(run modelfile.Run) bool { return !commit.MatchString(run.Commit) || run.Command == "" }
			if len(made.Runs) == 0 || slices.ContainsFunc(made.Runs, untraceable) || made.Data == "" || made.Validation == "" {
				t.Errorf("a model for %s does not say how to make it again:\n%s", lang, made)
			}
		}
	}
}

var commit = regexp.MustCompile(`^[0-9a-f]{7,40}$`)

func TestModelsFitTheirBudget(t *testing.T) {
	const budget = 30_000_000
	names, _ := fs.Glob(files, "*")
	total := 0
	for _, name := range names {
		file, _ := files.ReadFile(name)
		total += len(file)
	}
	if total == 0 || total > budget {
		t.Errorf("the models take %d bytes", total)
	}
}
