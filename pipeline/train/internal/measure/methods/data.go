package methods

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/papers/method"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/dataset"
)

// data is a choice of glyphs to train on and to test on.
type data struct {
	name     string
	lang, as string // as the built-in model is asked
	sources  []source
	// splits, if set, is how many times the train rows are split at random, to be used for both.
	splits int
}

type source struct {
	collection      string
	classes         []string
	trained, tested int // the most of each class; 0 for none
}

const all = 1 << 20

func nepali(name, as string, classes []string, splits int) *data {
	if splits > 0 {
		return &data{name + ", random", "ne", as, []source{{"ne-nhcd", classes, all, 0}}, splits}
	}
	return &data{name + ", by writer", "ne", as, []source{{"ne-nhcd", classes, all, all}}, 0}
}

var (
	letterSources = []source{
		{"gu-letters-borad", language.Gujarati.Letters, all, all}, {"gu-syllables-patel", language.Gujarati.Letters, all, all},
		{"gu-letters-desai", language.Gujarati.Letters, all, 0}, {"gu-gandhi-sample", language.Gujarati.Letters, 0, all},
	}
	digits  = &data{"gu digits", "gu", "digit", []source{{"gu-digits-goel", language.Gujarati.Digits, 200, 100}}, 0}
	letters = &data{"gu letters", "gu", "letter", letterSources, 0}
	mixed   = &data{"gu mixed", "gu", "any", append(slices.Clone(letterSources), source{"gu-digits-goel", language.Gujarati.Digits, 20, 12}), 0}

	pantDigits     = nepali("ne digits", "digit", language.Devanagari.Digits, 5)
	pantVowels     = nepali("ne vowels", "letter", language.Devanagari.Vowels(), 5)
	pantConsonants = nepali("ne consonants", "letter", language.Devanagari.Consonants(), 3)

	unseenDigits     = nepali("ne digits", "digit", language.Devanagari.Digits, 0)
	unseenConsonants = nepali("ne consonants", "letter", language.Devanagari.Consonants(), 0)
)

// glyphs are the rows of one data, with what has been worked out from them so far.
type glyphs struct {
	rows     []dataset.Row // the train rows first
	trained  int
	isolated []*image.Gray
	builtIn  string
	examples map[string][]method.Example // by the features' name
}

type cache struct {
	folder string
	loaded map[*data]*glyphs
}

func newDataCache(folder string) cache { return cache{folder, map[*data]*glyphs{}} }

func (s cache) load(d *data) (_ *glyphs, err error) {
	if g, ok := s.loaded[d]; ok {
		return g, nil
	}
	g := &glyphs{examples: map[string][]method.Example{}}
	for _, split := range []string{"train", "test"} {
		g.trained = len(g.rows)
		for _, source := range d.sources {
			rows, err := source.draw(s.folder, split)
			if err != nil {
				return nil, err
			}
			g.rows = append(g.rows, rows...)
		}
	}
	g.isolated = make([]*image.Gray, len(g.rows))
	parallel.For(len(g.rows), func(i int) { g.isolated[i] = glyph.Isolate(g.rows[i].Picture) })
	// The built-in model has been trained on both sides of a random split.
	if d.splits == 0 {
		g.builtIn, err = builtInAccuracy(d, g.rows[g.trained:])
	}
	fmt.Printf("%s: %d train and %d test rows\n", d.name, g.trained, len(g.rows)-g.trained)
	s.loaded[d] = g
	return g, err
}

func (s source) draw(folder, split string) (drawn []dataset.Row, err error) {
	most := map[string]int{"train": s.trained, "test": s.tested}[split]
	if most == 0 {
		return nil, nil
	}
	rows, err := dataset.Load(filepath.Join(folder, s.collection), split)
	counts := map[string]int{}
	for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(len(rows)) {
		row := rows[i]
		if counts[row.Text]++; counts[row.Text] <= most && slices.Contains(s.classes, row.Text) {
			if row.Writer != "" {
				row.Writer = s.collection + "/" + row.Writer
			}
			drawn = append(drawn, row)
		}
	}
	return drawn, err
}

func builtInAccuracy(d *data, rows []dataset.Row) (string, error) {
	classifier, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: d.lang, As: d.as})
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%.2f", percent(len(rows), func(i int) bool { return classifier.Classify(rows[i].Picture).Text == rows[i].Text })), nil
}

func percent(count int, right func(i int) bool) float64 {
	rights := make([]bool, count)
	parallel.For(count, func(i int) { rights[i] = right(i) })
	return 100 * float64(len(slices.DeleteFunc(rights, func(is bool) bool { return !is }))) / float64(count)
}
