package words

import (
	"math"

	"vachak/pipeline/internal/lang/lexicon"
)

// Languages are those that have a language model.
var Languages = []string{"gu", "ne", "hi"}

// Count makes the model of a language from the lists in folder.
func Count(folder, lang string) (*lexicon.Model, error) {
	const (
		mostRuns   = 110_000
		flattening = 0.6 // the power of its share by which a word counts
	)
	weights := map[string]float64{}
	own, err := Load(folder, lang)
	if err != nil {
		return nil, err
	}
	// Hindi's lists are short, and it shares much of Nepali's Sanskrit.
	if lang == "hi" {
		nepali, err := Load(folder, "ne")
		if err != nil {
			return nil, err
		}
		for _, word := range nepali.Words {
			weights[word] = 0.5
		}
	}
	for i, word := range own.Words {
		weights[word] += math.Pow(own.Shares[i]/rareShare, flattening)
	}
	return lexicon.Count(lang, weights, mostRuns)
}
