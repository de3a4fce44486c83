package corpus

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/synth"
)

// printed is a glyph traced from a font.
type printed struct {
	strokes synth.Strokes
	text    string
}

// systemFonts are the Debian fonts worth tracing; bold and ornate faces thin badly.
var systemFonts = []string{
	"noto/NotoS*Gujarati-Regular.ttf", "noto/NotoS*Devanagari-Regular.ttf", "noto/NotoSans-Regular.ttf",
	"fonts-gujr-extra/Rekha.ttf", "fonts-gujr-extra/aakar-medium.ttf", "fonts-gujr-extra/padmaa.ttf",
	"fonts-kalapi/Kalapi.ttf", "fonts-yrsa-rasa/Rasa-Light.ttf", "lohit-*/Lohit-*.ttf", "samyak*/Samyak-*.ttf",
	"Gargi/Gargi.ttf", "Nakula/nakula.ttf", "Sahadeva/sahadeva.ttf", "annapurna/AnnapurnaSIL-Regular.ttf",
	"fonts-deva-extra/*.ttf",
}

// FontPaths lists the fonts that are worth tracing, in any script.
func FontPaths(dataFolder string) []string {
	paths, _ := filepath.Glob(filepath.Join(dataFolder, "fonts", "*.ttf"))
	for _, pattern := range systemFonts {
		found, _ := filepath.Glob(filepath.Join(synth.FontFolder, pattern))
		paths = append(paths, found...)
	}
	return paths
}

// traceFonts returns the texts in every font that can write them.
func traceFonts(dataFolder string, script *language.Script, texts []string) ([]printed, error) {
	paths := FontPaths(dataFolder)
	traced, failures := make([][]printed, len(paths)), make([]error, len(paths))
	parallel.For(len(paths), func(i int) { traced[i], failures[i] = traceFont(paths[i], script, texts) })
	all := slices.Concat(traced...)
	if len(all) == 0 {
		failures = append(failures, fmt.Errorf("no %s font found: install fonts-gujr, fonts-deva and fonts-noto-core", script.Name))
	}
	return all, errors.Join(failures...)
}

func traceFont(path string, script *language.Script, texts []string) ([]printed, error) {
	font, err := synth.LoadFont(path)
	if err != nil {
		return nil, err
	}
	// Some fonts keep separate Nepali and Indian forms of a few numerals and letters.
	langs := []string{""}
	if script == language.Devanagari {
		langs = []string{"ne", "hi"}
	}
	var all []printed
	for _, lang := range langs {
		for _, text := range texts {
			if strokes, err := font.Strokes(text, lang); err == nil {
				all = append(all, printed{strokes, text})
			}
		}
	}
	return all, nil
}
