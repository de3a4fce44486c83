package words

import (
	"fmt"
	"math"
	"path/filepath"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
)

// Languages are those that have a language model.
var Languages = []string{"gu", "ne", "hi"}

// Count makes the model of a language from the lists and sentences in folder.
func Count(folder, lang string) (*lexicon.Model, error) {
	const mostRuns = 160_000
	own, err := Load(folder, lang)
	if err != nil {
		return nil, err
	}
	weights, err := spellingWeights(folder, own)
	if err != nil {
		return nil, err
	}
	m, err := lexicon.Count(lang, weights, mostRuns)
	if err != nil {
		return nil, err
	}
	script, _ := language.ScriptFor(lang) // Load has checked it
	m.CountWords(own.met(), func(symbols string) string { return orthography.Logical(symbols, script) })

	train, held, err := Sentences(folder, lang)
	if err != nil {
		return nil, err
	}
	pairs, _ := linesOf(filepath.Join(folder, lang+"-word-pairs.txt")) // Load has checked it
	var runs [][]string
	for _, sentence := range train {
		runs = append(runs, lexicon.Tokens(lexicon.Stop+" "+sentence))
	}
	for _, pair := range pairs {
		runs = append(runs, lexicon.Tokens(pair))
	}
	m.CountPairs(runs)
	m.Provenance.Validation = coverage(m, held)
	return m, nil
}

// spellingWeights says how much each word counts towards the model of spelling.
func spellingWeights(folder string, own *Vocabulary) (map[string]float64, error) {
	const flattening = 0.5 // the power of its share by which a word counts
	weights := map[string]float64{}
	// Hindi's lists are short, and it shares much of Nepali's Sanskrit.
	if own.Lang == "hi" {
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
	return weights, nil
}

// met returns the words that were met in running text, with their shares of it.
func (v *Vocabulary) met() map[string]float64 {
	var total float64
	for _, share := range v.Shares {
		total += share
	}
	shares := map[string]float64{}
	for i, word := range v.Words {
		if v.Shares[i] > 2*rareShare {
			shares[word] = v.Shares[i] / total
		}
	}
	return shares
}

func coverage(m *lexicon.Model, held []string) string {
	known, total := 0, 0
	for _, sentence := range held {
		for _, token := range lexicon.Tokens(sentence) {
			if token == lexicon.Stop || token == lexicon.Number {
				continue
			}
			if _, met := m.Familiarity(token); met {
				known++
			}
			total++
		}
	}
	return fmt.Sprintf("it has met %d of the %d words of held-out sentences", known, total)
}
