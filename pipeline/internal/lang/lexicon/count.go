package lexicon

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"vachak/pipeline/internal/lang/orthography"
)

// discount is taken from each count, and goes to the shorter run.
const discount = 0.9

// Count makes a model of at most about mostRuns runs, by interpolated absolute discounting. The words
// are symbols, each with a weight of 1 or more.
func Count(lang string, words map[string]float64, mostRuns int) (*Model, error) {
	counts := countRuns(words)
	runs := commonest(counts, mostRuns)
	// A run's count is also that of everything that follows it, unless it ends a word.
	kept, children := map[string]float64{}, map[string]int{}
	for _, run := range runs[1:] {
		context := run[:len(run)-1]
		kept[context] += max(counts[run]-discount, 0)
		children[context]++
	}
	leftOver := func(context string) float64 {
		if children[context] == 0 {
			return 1
		}
		return 1 - kept[context]/counts[context]
	}
	m, chances := &Model{Lang: lang}, map[string]float64{"": 1 / float64(len(orthography.Symbols))}
	for _, run := range runs {
		if run != "" {
			context := run[:len(run)-1]
			chances[run] = max(counts[run]-discount, 0)/counts[context] + leftOver(context)*chances[run[1:]]
		}
		padded := "\x00" + run
		m.Symbols, m.Children = append(m.Symbols, padded[len(run)]), append(m.Children, byte(children[run]))
		m.Costs, m.Backoffs = append(m.Costs, stored(chances[run])), append(m.Backoffs, stored(leftOver(run)))
	}
	return m, m.link()
}

func stored(chance float64) byte {
	return byte(min(math.Round(-math.Log(chance)/costStep), math.MaxUint8))
}

// countRuns counts every run of indexes, up to order long, in words with an edge on each side.
func countRuns(words map[string]float64) map[string]float64 {
	counts := map[string]float64{}
	for _, word := range slices.Sorted(maps.Keys(words)) {
		indexes := []byte{edge}
		for _, symbol := range word {
			indexes = append(indexes, byte(orthography.Index(symbol)))
		}
		padded := string(append(indexes, edge))
		for end := 2; end <= len(padded); end++ {
			for start := max(end-order, 0); start <= end; start++ {
				counts[padded[start:end]] += words[word]
			}
		}
	}
	return counts
}

// commonest returns runs in the order of the trie. No run is commoner than a part of it, so the parts
// of each are there too.
func commonest(counts map[string]float64, most int) (runs []string) {
	sorted := slices.Sorted(maps.Values(counts))
	floor := 0.0
	if len(sorted) > most {
		floor = sorted[len(sorted)-most-1]
	}
	for run, count := range counts {
		if count > floor || len(run) <= 1 {
			runs = append(runs, run)
		}
	}
	slices.SortFunc(runs, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	return runs
}
