package lexicon

import (
	"strings"

	"vachak/pipeline/internal/lang/orthography"
)

// Lexicon is all that is known of one language's words.
type Lexicon struct {
	*Model
	Dictionary
}

// Costs, in nats, of what word lists say nothing of. All digits cost the same, so that a number is
// read as it is written.
const (
	firstDigit     = 5.5
	furtherDigit   = 2.6
	mixedDigit     = 8 // straight after a letter, or a digit of the other kind
	afterNumber    = 4 // a letter, as in ૧૦મી
	usualStop      = 3.5
	rareStop       = 6
	unreadableWord = 6
	firstLatin     = 8
	furtherLatin   = 2.8
	otherAlphabet  = 8 // straight after a letter of the other one
	// dearestSymbol caps the cost of a letter, so that a name is not spelt into a word.
	dearestSymbol = 9
)

type kind uint8

const (
	gap kind = iota // a space or punctuation
	letter
	latinLetter
	nativeDigit
	westernDigit
)

// Context is what the model remembers of the symbols so far. Its zero value is the start of a word.
type Context struct {
	node int32
	last kind
}

var kinds, ownCosts = func() (kinds []kind, costs []float64) {
	for _, symbol := range orthography.Symbols {
		k, cost := gap, 0.0
		switch {
		case strings.ContainsRune(orthography.NativeDigits, symbol):
			k, cost = nativeDigit, firstDigit
		case orthography.IsDigit(symbol):
			k, cost = westernDigit, firstDigit
		case orthography.IsLatin(symbol):
			k, cost = latinLetter, firstLatin
		case strings.ContainsRune("।,.-₹", symbol):
			cost = usualStop
		case orthography.IsPunctuation(symbol), strings.ContainsRune(orthography.Fractions+orthography.Abbreviations, symbol):
			cost = rareStop
		case symbol == orthography.Unreadable:
			cost = unreadableWord
		case symbol != orthography.Space:
			k = letter
		}
		kinds, costs = append(kinds, k), append(costs, cost)
	}
	return kinds, costs
}()

// Next returns the context after one more symbol, given by its index, and that symbol's cost in nats.
func (m *Model) Next(c Context, symbol int) (next Context, cost float64) {
	next.last = kinds[symbol]
	if next.last == letter {
		if c.last != letter {
			c.node, _ = m.follow(0, edge)
		}
		next.node, cost = m.follow(c.node, byte(symbol))
		if cost = min(cost, dearestSymbol); c.last >= nativeDigit {
			cost += afterNumber
		} else if c.last == latinLetter {
			cost += otherAlphabet
		}
		return next, cost
	}
	switch {
	case next.last == gap || c.last == gap:
		cost = ownCosts[symbol]
	case next.last == latinLetter && c.last == latinLetter:
		cost = furtherLatin
	case next.last == latinLetter:
		cost = firstLatin + otherAlphabet
	case next.last == c.last:
		cost = furtherDigit
	default:
		cost = mixedDigit
	}
	return next, cost + m.End(c)
}

// End returns the cost of the word's ending here.
func (m *Model) End(c Context) float64 {
	if c.last != letter {
		return 0
	}
	_, cost := m.follow(c.node, edge)
	return min(cost, dearestSymbol)
}

// Cost returns the cost of whole words, given as symbols.
func (m *Model) Cost(symbols string) (total float64) {
	var context Context
	for _, symbol := range symbols {
		next, cost := m.Next(context, orthography.Index(symbol))
		context, total = next, total+cost
	}
	return total + m.End(context)
}
