package corpus

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/glyph"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/parallel"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/dataset"
)

// collection is a folder of real glyphs, and how validation rows are taken from its train rows.
type collection struct {
	name        string
	script      *language.Script
	heldWriters []string
	heldCount   int // rows taken at random, where writers are not known
}

var collections = []collection{
	{name: "gu-digits-goel", script: language.Gujarati, heldCount: 500},
	{name: "gu-digits-mistry", script: language.Gujarati, heldCount: 300},
	{name: "gu-digits-jesalpura", script: language.Gujarati, heldCount: 200},
	{name: "gu-letters-borad", script: language.Gujarati, heldWriters: []string{"w7"}},
	{name: "gu-letters-desai", script: language.Gujarati, heldWriters: []string{"w10", "w11", "w12"}},
	{name: "gu-syllables-patel", script: language.Gujarati, heldWriters: []string{"w8"}},
	{name: "ne-nhcd", script: language.Devanagari, heldWriters: []string{"w16", "w23", "w25", "w33", "w39", "w43"}},
	{name: "ne-dhcd", script: language.Devanagari, heldCount: 2000},
	{name: "en-digits-mnist", script: language.Western, heldCount: 2000},
	{name: "en-digits-pen", script: language.Western, heldCount: 500},
}

// specimen is a real glyph, alone on white.
type specimen struct {
	picture *image.Gray
	text    string
}

// printed is a glyph traced from a font.
type printed struct {
	strokes synth.Strokes
	text    string
}

// stock is the raw material of the recipes.
type stock struct {
	train, held map[string][]specimen // by collection, shuffled
	fonts       map[*language.Script][]printed
}

func gather(dataFolder string) (*stock, error) {
	s := stock{map[string][]specimen{}, map[string][]specimen{}, map[*language.Script][]printed{}}
	for _, c := range collections {
		if err := s.addCollection(dataFolder, c); err != nil {
			return nil, err
		}
	}
	for _, script := range language.Scripts {
		if err := s.addFonts(dataFolder, script); err != nil {
			return nil, err
		}
	}
	return &s, nil
}

func (s *stock) addCollection(dataFolder string, c collection) error {
	rows, err := dataset.Load(filepath.Join(dataFolder, c.name), "train")
	if err != nil {
		return err
	}
	rand.New(rand.NewPCG(seedOf(c.name), 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	parallel.For(len(rows), func(i int) { rows[i].Picture = glyph.Isolate(rows[i].Picture) })
	for i, row := range rows {
		if c.script.KindOf(row.Text) == 0 {
			return fmt.Errorf("%s, line %d: %q is not a %s glyph", c.name, row.Line, row.Text, c.script.Name)
		}
		into := s.train
		if i < c.heldCount || slices.Contains(c.heldWriters, row.Writer) {
			into = s.held
		}
		into[c.name] = append(into[c.name], specimen{row.Picture, row.Text})
	}
	if len(s.train[c.name]) == 0 || len(s.held[c.name]) == 0 {
		return fmt.Errorf("%s has too few train rows to hold some out for validation", c.name)
	}
	return nil
}

// systemFonts are the Debian fonts worth tracing; bold and ornate faces thin badly.
var systemFonts = []string{
	"noto/NotoS*Gujarati-Regular.ttf", "noto/NotoS*Devanagari-Regular.ttf", "noto/NotoSans-Regular.ttf",
	"fonts-gujr-extra/Rekha.ttf", "fonts-gujr-extra/aakar-medium.ttf", "fonts-gujr-extra/padmaa.ttf",
	"fonts-kalapi/Kalapi.ttf", "fonts-yrsa-rasa/Rasa-Light.ttf", "lohit-*/Lohit-*.ttf", "samyak*/Samyak-*.ttf",
	"Gargi/Gargi.ttf", "Nakula/nakula.ttf", "Sahadeva/sahadeva.ttf", "annapurna/AnnapurnaSIL-Regular.ttf",
	"fonts-deva-extra/*.ttf",
}

func (s *stock) addFonts(dataFolder string, script *language.Script) error {
	paths, _ := filepath.Glob(filepath.Join(dataFolder, "fonts", "*.ttf"))
	for _, pattern := range systemFonts {
		found, _ := filepath.Glob(filepath.Join(synth.FontFolder, pattern))
		paths = append(paths, found...)
	}
	traced, failures := make([][]printed, len(paths)), make([]error, len(paths))
	parallel.For(len(paths), func(i int) { traced[i], failures[i] = traceFont(paths[i], script) })
	for _, err := range failures {
		if err != nil {
			return err
		}
	}
	if s.fonts[script] = slices.Concat(traced...); len(s.fonts[script]) == 0 {
		return fmt.Errorf("no %s font found: install fonts-gujr, fonts-deva and fonts-noto-core", script.Name)
	}
	return nil
}

// traceFont returns every glyph of the script that the font can write.
func traceFont(path string, script *language.Script) ([]printed, error) {
	font, err := synth.LoadFont(path)
	if err != nil {
		return nil, err
	}
	texts := script.Bases()
	for _, consonant := range script.Consonants() {
		for _, sign := range script.Signs {
			texts = append(texts, consonant+sign)
		}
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
