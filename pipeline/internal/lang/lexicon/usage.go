package lexicon

// Spelling alone does not say that a word is common, or that it often follows another. Both are kept
// as bonuses, in nats, by the hash of the word or the pair.

import (
	"errors"
	"hash/crc32"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
)

// The tokens that stand for any number and for the end of a sentence.
const (
	Number = "0"
	Stop   = "."
)

// Tokens parts text into words, Number and Stop. Other punctuation is dropped.
func Tokens(text string) (tokens []string) {
	for field := range strings.FieldsSeq(plain(text)) {
		if strings.ContainsFunc(field, unicode.IsNumber) {
			tokens = append(tokens, Number)
		} else {
			tokens = append(tokens, strings.FieldsFunc(field, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.S) })...)
		}
		if strings.TrimRight(field, "।.?!") != field {
			tokens = append(tokens, Stop)
		}
	}
	return tokens
}

// Bonuses is a table of nats by text. Only hashes are kept, in rising order.
type Bonuses struct {
	Hashes []uint32
	Steps  []int8 // of costStep
}

// NewBonuses rounds each bonus, and clips it to about ten nats.
func NewBonuses(nats map[string]float64) (b Bonuses) {
	byHash := map[uint32]int8{}
	for _, text := range slices.Sorted(maps.Keys(nats)) {
		byHash[hashOf(text)] = int8(min(max(math.Round(nats[text]/costStep), math.MinInt8), math.MaxInt8))
	}
	for _, hash := range slices.Sorted(maps.Keys(byHash)) {
		b.Hashes, b.Steps = append(b.Hashes, hash), append(b.Steps, byHash[hash])
	}
	return b
}

func hashOf(text string) uint32 { return crc32.ChecksumIEEE([]byte(text)) }

func (b Bonuses) of(text string) (nats float64, ok bool) {
	i, ok := slices.BinarySearch(b.Hashes, hashOf(text))
	if !ok {
		return 0, false
	}
	return costStep * float64(b.Steps[i]), true
}

func (b Bonuses) validate() error {
	if len(b.Hashes) != len(b.Steps) || !slices.IsSorted(b.Hashes) {
		return errors.New("its table of words is out of order")
	}
	return nil
}

// Familiarity returns how much likelier a token is than its spelling suggests, in nats, and whether it
// was met in the text that was counted.
func (m *Model) Familiarity(token string) (nats float64, met bool) { return m.Words.of(token) }

// Affinity returns how much likelier a token is after another than anywhere, in nats.
func (m *Model) Affinity(before, token string) float64 {
	nats, ok := m.Pairs.of(before + " " + token)
	if !ok {
		nats, _ = m.Pairs.of(before + " ")
	}
	return nats
}

// CountWords sets Words from each word's share of running text. The words are symbols, and text spells them.
func (m *Model) CountWords(shares map[string]float64, text func(symbols string) string) {
	const oddsOfMet = 2 // that a word of a note is among those counted
	nats := map[string]float64{}
	for symbols, share := range shares {
		nats[plain(text(symbols))] = math.Log1p(oddsOfMet * share * math.Exp(m.Cost(symbols)))
	}
	m.Words = NewBonuses(nats)
}

// CountPairs sets Pairs from runs of tokens, by Witten-Bell smoothing.
func (m *Model) CountPairs(runs [][]string) {
	const (
		mostAffinity = 5 // nats: one chance meeting of two rare words must not outweigh the ink
		otherTopics  = 2 // times the usual weight for unseen pairs, since notes are unlike the text counted
	)
	singles, followers, total := map[string]float64{}, map[string]map[string]float64{}, 0.0
	for _, tokens := range runs {
		for i := 1; i < len(tokens); i++ {
			if followers[tokens[i-1]] == nil {
				followers[tokens[i-1]] = map[string]float64{}
			}
			followers[tokens[i-1]][tokens[i]]++
			singles[tokens[i]]++
			total++
		}
	}
	nats := map[string]float64{}
	for before, counts := range followers {
		unseen := otherTopics * float64(len(counts))
		sum := unseen
		for _, count := range counts {
			sum += count
		}
		nats[before+" "] = math.Log(unseen / sum)
		for token, count := range counts {
			nats[before+" "+token] = min(math.Log((count*total/singles[token]+unseen)/sum), mostAffinity)
		}
	}
	m.Pairs = NewBonuses(nats)
}
