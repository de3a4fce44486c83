package models

import (
	"io/fs"
	"slices"
	"testing"

	"vachak/pipeline/internal/lang/language"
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
		script, _ := language.ScriptFor(lang)
		if reader, err := Lines(script); err != nil || reader.Script != script.Name {
			t.Errorf("%s lines: wrong script, or %v", lang, err)
		}
		if known, err := Words(lang); err != nil || known.Lang != lang {
			t.Errorf("%s words: wrong language, or %v", lang, err)
		}
	}
}

func TestModelsFitTheirBudget(t *testing.T) {
	const budget = 15_000_000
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
