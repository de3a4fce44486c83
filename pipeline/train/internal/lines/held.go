package lines

import (
	"math/rand/v2"
	"path/filepath"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/words"
)

// Held returns lines to fit the search and the confidence on, from a Maker of held-out ink: its real
// words as they are, and count lines each of held-out sentences and of random words and numbers.
func (m *Maker) Held(dataFolder string, count int, rng *rand.Rand) (samples []Sample, err error) {
	if !m.real.headless {
		for _, word := range m.real.words {
			samples = append(samples, Sample{line.NewStrip(raster.Darkness(word.Picture)), word.Symbols, m.vocabularies[0].Lang, true})
		}
	}
	for _, vocabulary := range m.vocabularies {
		_, sentences, err := words.Sentences(filepath.Join(dataFolder, "text"), vocabulary.Lang)
		if err != nil {
			return nil, err
		}
		for i := 0; i < count/len(m.vocabularies) && len(sentences) > 0; i++ {
			if sample, ok := m.writePart(synth.Pick(rng, sentences), vocabulary.Lang, rng); ok {
				samples = append(samples, sample)
			}
		}
	}
	synthetic := *m
	synthetic.Mix.Real = 0
	for range count {
		samples = append(samples, synthetic.Make(rng, false))
	}
	return samples, nil
}

// writePart writes a few words of a sentence. It reports false if they have a symbol that is not read.
func (m *Maker) writePart(sentence, lang string, rng *rand.Rand) (Sample, bool) {
	const length = 5 // words
	if lang == "ne" {
		sentence = orthography.WithEyelash(sentence)
	}
	all := strings.Fields(sentence)
	from := rng.IntN(max(len(all)-length, 0) + 1)
	symbols, ok := orthography.Visual(strings.Join(all[from:min(from+length, len(all))], " "), m.Script)
	if !ok || symbols == "" {
		return Sample{}, false
	}
	h := newHand(m.stock, rng)
	strip := line.NewStrip(h.ink(h.line(strings.Fields(symbols))))
	return Sample{strip, symbols, lang, false}, strip.Width > 0
}
