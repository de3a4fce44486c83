package corpus

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/support/parallel"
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

// stock is the raw material of the recipes.
type stock struct {
	train, held map[string][]specimen // by collection, shuffled
	fonts       map[*language.Script][]printed
}

func gather(dataFolder string) (*stock, error) {
	s := stock{map[string][]specimen{}, map[string][]specimen{}, map[*language.Script][]printed{}}
	for _, c := range collections {
		train, held, err := c.split(dataFolder)
		if err != nil {
			return nil, err
		}
		s.train[c.name], s.held[c.name] = isolated(train), isolated(held)
	}
	for _, script := range language.Scripts {
		texts := script.Bases()
		for _, consonant := range script.Consonants() {
			for _, sign := range script.Signs {
				texts = append(texts, consonant+sign)
			}
		}
		var err error
		if s.fonts[script], err = traceFonts(dataFolder, script, texts); err != nil {
			return nil, err
		}
	}
	return &s, nil
}

// split shuffles the collection's train rows, and parts those for validation from the rest.
func (c collection) split(dataFolder string) (train, held []dataset.Row, err error) {
	rows, err := dataset.Load(filepath.Join(dataFolder, c.name), "train")
	if err != nil {
		return nil, nil, err
	}
	rand.New(rand.NewPCG(seedOf(c.name), 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	for i, row := range rows {
		switch {
		case c.script.KindOf(row.Text) == 0:
			return nil, nil, fmt.Errorf("%s, line %d: %q is not a %s glyph", c.name, row.Line, row.Text, c.script.Name)
		case i < c.heldCount || slices.Contains(c.heldWriters, row.Writer):
			held = append(held, row)
		default:
			train = append(train, row)
		}
	}
	if len(train) == 0 || len(held) == 0 {
		return nil, nil, fmt.Errorf("%s has too few train rows to hold some out for validation", c.name)
	}
	return train, held, nil
}

func isolated(rows []dataset.Row) []specimen {
	specimens := make([]specimen, len(rows))
	parallel.For(len(rows), func(i int) { specimens[i] = specimen{glyph.Isolate(rows[i].Picture), rows[i].Text} })
	return specimens
}
