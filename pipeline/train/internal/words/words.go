// Package words reads the word lists from which lines are synthesised and language models are counted.
package words

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strconv"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
)

// rareShare is the share of running text given to a word that only the dictionary or the pairs know.
const rareShare = 2e-7

// Vocabulary is the words of a language, as symbols, with no digits or punctuation.
type Vocabulary struct {
	Lang   string
	Words  []string
	Shares []float64 // of running text

	cumulative []float64 // of the chances that Draw gives
}

// Load joins a language's ranked list, its counts, its sentences and its word pairs, as far as folder has them, with
// its installed dictionary.
func Load(folder, lang string) (*Vocabulary, error) {
	script, err := language.ScriptFor(lang)
	if err != nil {
		return nil, err
	}
	shares := map[string]float64{}
	add := func(text string, share float64) {
		if lang == "ne" {
			text = orthography.WithEyelash(text)
		}
		for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || orthography.IsPunctuation(r) }) {
			if symbols, ok := orthography.Visual(word, script); ok && symbols != "" && !strings.ContainsFunc(symbols, isForeign) {
				shares[symbols] += share
			}
		}
	}
	ranked, err := linesOf(filepath.Join(folder, lang+"-words.txt"))
	if err != nil {
		return nil, err
	}
	for rank, word := range ranked {
		add(word, 0.05/float64(rank+3)) // Zipf's law
	}
	if err := addCounts(filepath.Join(folder, lang+"-frequency.tsv"), add); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	sentences, _, err := Sentences(folder, lang)
	if err != nil {
		return nil, err
	}
	share := 0.5 / float64(len(strings.Fields(strings.Join(sentences, " "))))
	for _, sentence := range sentences {
		add(sentence, share)
	}
	pairs, err := linesOf(filepath.Join(folder, lang+"-word-pairs.txt"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, text := range slices.Concat(pairs, slices.Collect(lexicon.InstalledStems(lang))) {
		add(text, rareShare)
	}
	if len(shares) == 0 {
		return nil, fmt.Errorf("%s holds no %s words", folder, lang)
	}
	return NewVocabulary(lang, shares), nil
}

// isForeign reports whether a symbol has no place in a Gujarati, Nepali or Hindi word.
func isForeign(symbol rune) bool {
	return orthography.IsDigit(symbol) || orthography.Index(symbol) >= orthography.Index(orthography.Unreadable)
}

// NewVocabulary takes words, as symbols, with their shares of running text.
func NewVocabulary(lang string, shares map[string]float64) *Vocabulary {
	const flattening = 0.55 // the power of its share by which a word is drawn
	v := &Vocabulary{Lang: lang, Words: slices.Sorted(maps.Keys(shares))}
	var sum float64
	for _, word := range v.Words {
		sum += math.Pow(shares[word], flattening)
		v.Shares, v.cumulative = append(v.Shares, shares[word]), append(v.cumulative, sum)
	}
	return v
}

func addCounts(path string, add func(text string, share float64)) error {
	rows, err := linesOf(path)
	if err != nil {
		return err
	}
	words, counts, total := make([]string, len(rows)), make([]float64, len(rows)), 0.0
	for i, row := range rows {
		var count string
		words[i], count, _ = strings.Cut(row, "\t")
		if counts[i], err = strconv.ParseFloat(count, 64); err != nil {
			return fmt.Errorf("%s, line %d: the count is not a number", path, i+1)
		}
		total += counts[i]
	}
	for i, word := range words {
		add(word, 0.5*counts[i]/total)
	}
	return nil
}

func linesOf(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	return strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' }), err
}

// Draw returns a word at random. Rare words come more often than they do in text.
func (v *Vocabulary) Draw(rng *rand.Rand) string {
	return v.Words[sort.SearchFloat64s(v.cumulative, rng.Float64()*v.cumulative[len(v.cumulative)-1])]
}
