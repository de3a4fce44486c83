package cell

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Symbols are what the network writes, after the gap between them, which is its output 0: the ten
// digits, a half however it is written, a strike, the break between two marks, and something illegible.
const Symbols = "0123456789hx+?"

// Illegible is the value of a cell that is overwritten, or holds no mark that can be made out.
const Illegible = "?"

const (
	beamWidth   = 24
	leastChance = 2e-4 // of a symbol at one place, or of a guess
	mostGuesses = 6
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

// search sums the chances of every alignment of each likely string of symbols (CTC prefix search),
// and then of the strings that mean the same value. What it prunes is credited to no guess.
func search(frames [][]float64, value func(symbols string) string) []Guess {
	type chances struct{ endsInGap, endsInSymbol float64 }
	type entry struct {
		symbols string
		chances
	}
	beam := []entry{{"", chances{1, 0}}}
	next := map[string]chances{}
	add := func(symbols string, gap, symbol float64) {
		sum := next[symbols]
		next[symbols] = chances{sum.endsInGap + gap, sum.endsInSymbol + symbol}
	}
	for _, frame := range frames {
		clear(next)
		for _, e := range beam {
			add(e.symbols, (e.endsInGap+e.endsInSymbol)*frame[0], 0)
			for i, chance := range frame[1:] {
				switch symbol := Symbols[i : i+1]; {
				case chance < leastChance:
				case strings.HasSuffix(e.symbols, symbol):
					add(e.symbols, 0, e.endsInSymbol*chance)
					add(e.symbols+symbol, 0, e.endsInGap*chance)
				default:
					add(e.symbols+symbol, 0, (e.endsInGap+e.endsInSymbol)*chance)
				}
			}
		}
		beam = beam[:0]
		for symbols, c := range next {
			beam = append(beam, entry{symbols, c})
		}
		slices.SortFunc(beam, func(a, b entry) int {
			if order := cmp.Compare(b.endsInGap+b.endsInSymbol, a.endsInGap+a.endsInSymbol); order != 0 {
				return order
			}
			return strings.Compare(a.symbols, b.symbols)
		})
		beam = beam[:min(len(beam), beamWidth)]
	}
	byValue := map[string]float64{}
	for _, e := range beam {
		byValue[value(e.symbols)] += e.endsInGap + e.endsInSymbol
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
