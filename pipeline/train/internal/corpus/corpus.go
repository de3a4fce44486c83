// Package corpus builds what the glyph models learn from: the real training rows, the same glyphs
// rewritten in other hands, and synthetic ones where real writers are few.
package corpus

import (
	"fmt"
	"hash/fnv"
	"image"
	"io"
	"math/rand/v2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/support/parallel"
)

// Sample is one normalised glyph. Junk has no text.
type Sample struct {
	Image *glyph.Image
	Text  string
}

// Source is a set of samples of one origin.
type Source struct {
	Name    string
	Script  *language.Script
	Share   float64 // of the network's training, relative to the other sources
	Samples []Sample
}

// Corpus holds training sources, and validation sources that share no writer with them.
type Corpus struct {
	Train, Validation []Source
}

// maker returns the i-th picture of a source, alone on white, with its text. A nil picture is skipped.
type maker func(i int, rng *rand.Rand) (*image.Gray, string)

type recipe struct {
	name   string
	script *language.Script
	share  float64
	count  int
	make   maker
}

// Build reads the train rows and fonts under dataFolder. Scale, up to 1, thins out the sources
// for a quick trial. The same folder and scale always give the same corpus.
func Build(dataFolder string, scale float64, progress io.Writer) (*Corpus, error) {
	stock, err := gather(dataFolder)
	if err != nil {
		return nil, err
	}
	var corpus Corpus
	for _, r := range trainingRecipes(stock) {
		r.count = int(float64(r.count) * scale)
		corpus.Train = append(corpus.Train, r.generate())
		fmt.Fprintf(progress, "%s: %d glyphs\n", r.name, r.count)
	}
	for _, r := range validationRecipes(stock) {
		corpus.Validation = append(corpus.Validation, r.generate())
	}
	return &corpus, nil
}

func (r recipe) generate() Source {
	samples := make([]Sample, r.count)
	parallel.For(r.count, func(i int) {
		picture, text := r.make(i, rand.New(rand.NewPCG(seedOf(r.name), uint64(i))))
		if picture != nil {
			samples[i].Image, _ = glyph.Normalise(picture)
			samples[i].Text = text
		}
	})
	source := Source{Name: r.name, Script: r.script, Share: r.share}
	for _, sample := range samples {
		if sample.Image != nil {
			source.Samples = append(source.Samples, sample)
		}
	}
	return source
}

func seedOf(name string) uint64 {
	hash := fnv.New64a()
	_, _ = io.WriteString(hash, name) // a hash accepts everything
	return hash.Sum64()
}
