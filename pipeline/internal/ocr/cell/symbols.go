package cell

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"vachak/pipeline/internal/ocr/ctc"
)

// Symbols are what the network writes, after the CTC blank, which is its output 0: the ten
// digits, a half however it is written, a strike, the break between two marks, and something illegible.
const Symbols = "0123456789hx+?"

// Illegible is the value of a cell that is overwritten, or holds no mark that can be made out.
const Illegible = "?"

const (
	beamWidth   = 24   // prefixes
	leastChance = 2e-4 // of a symbol in one frame, or of a guess
	mostGuesses = 6    // that are returned
)

// Guess is one reading of a cell, with the estimated chance that it is right.
type Guess struct {
	Value      string
	Confidence float64
}

var oneMark = regexp.MustCompile(`^(\d{1,3}h?|h|x)$`)

// MarkValue turns symbols into a decimal, "x", several marks joined by "+", or "" for a blank.
func MarkValue(symbols string) string {
	if symbols == "" {
		return ""
	}
	parts := strings.Split(symbols, "+")
	for i, part := range parts {
		if !oneMark.MatchString(part) {
			return Illegible
		}
		whole, half := strings.CutSuffix(part, "h")
		if parts[i] = cmp.Or(strings.TrimLeft(whole, "0"), "0"); half {
			parts[i] += ".5"
		}
	}
	return strings.Join(parts, "+")
}

func digitsValue(symbols string) string {
	if strings.Trim(symbols, "0123456789") != "" {
		return Illegible
	}
	return symbols
}

// search finds the likeliest strings of symbols, and sums those that mean the same value. What the
// beam prunes is credited to no guess.
func search(frames [][]float64, value func(symbols string) string) []Guess {
	search := ctc.Search[string]{
		BeamWidth: beamWidth, MaxCandidates: len(Symbols), MinProbability: leastChance,
		Extend: func(symbols string, next int) (string, float64, bool) { return symbols + Symbols[next:next+1], 1, true },
	}
	beam, logScale := search.Run(frames)
	if len(beam) == 0 {
		return []Guess{{Value: Illegible}}
	}
	byValue := map[string]float64{}
	for _, prefix := range beam {
		byValue[value(prefix.State)] += prefix.Probability() * math.Exp(logScale)
	}
	return ranked(byValue)
}

// ranked lists the likeliest values first, and always at least one.
func ranked(byValue map[string]float64) []Guess {
	var guesses []Guess
	for _, value := range slices.Sorted(maps.Keys(byValue)) {
		guesses = append(guesses, Guess{value, min(byValue[value], 1)})
	}
	slices.SortStableFunc(guesses, func(a, b Guess) int { return cmp.Compare(b.Confidence, a.Confidence) })
	kept := 1
	for kept < min(len(guesses), mostGuesses) && guesses[kept].Confidence >= leastChance {
		kept++
	}
	return guesses[:kept]
}
