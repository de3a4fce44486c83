package line

import (
	"math"
	"slices"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
)

const (
	// plainSpace is the chance of a space at which the line is cut before the search.
	plainSpace = 0.85
	// longestRun is the most places that are searched as one; no word is nearly so long.
	longestRun = 200
	// leastClarity is the chance of each symbol, on average, below which a word is unreadable.
	leastClarity = 0.25
)

// Word is a word as read, with any punctuation that touches it.
type Word struct {
	Text       string  // NFC
	Confidence float64 // the estimated chance that its letters, signs and digits are right
	From, To   int     // columns of the strip
	Clues      Clues
}

// guess is one reading of a stretch of a line.
type guess struct {
	words   []Word
	letters string  // its symbols, less spaces and punctuation
	seen    float64 // the log of its chance by the ink alone
	cost    float64 // under the language model
	score   float64
	listed  bool // in the dictionary
}

// Words reads what the network saw.
func (r *Reader) Words(sight Sight, known lexicon.Lexicon) (words []Word) {
	s := searcher{Weights: r.Weights, Lexicon: known, script: language.ScriptNamed(r.Script)}
	places := sight.Chances(r.Weights.Temperature)
	doubtNarrowSpaces(places, sight.gaps)
	start := 0
	for end := range len(places) + 1 {
		if end < len(places) && places[end][spaceOutput] < plainSpace && end-start < longestRun {
			continue
		}
		for _, word := range s.read(places[start:end]) {
			word.From, word.To = (start+word.From)*PlaceWidth, (start+word.To)*PlaceWidth
			words = append(words, word)
		}
		start = min(end+1, len(places))
	}
	words = withStopsJoined(words)
	r.Trust.judge(words)
	return words
}

// read returns the words of a stretch with no plain space in it. From and To count places.
func (s *searcher) read(places [][]float64) []Word {
	beam, logScale := s.search(places)
	var guesses []guess
	for _, p := range beam {
		if p.State.grammar.Complete() {
			guesses = append(guesses, s.guessOf(p, logScale, len(places)))
		}
	}
	if len(guesses) == 0 {
		return []Word{{Text: language.Unreadable, To: len(places)}}
	}
	best := guesses[0]
	for _, g := range guesses {
		if g.score > best.score {
			best = g
		}
	}
	clues := cluesOf(best, guesses)
	for i := range best.words {
		word := &best.words[i]
		if word.Clues = clues; clues.Clarity() < leastClarity && clues.Length > 1 {
			word.Text = language.Unreadable
		}
	}
	return best.words
}

func (s *searcher) guessOf(last *prefix, logScale float64, places int) guess {
	g := guess{seen: math.Log(last.Probability()) + logScale, cost: last.State.cost + s.End(last.State.context), listed: true}
	g.score = g.seen - s.Language*g.cost + s.PerSymbol*float64(last.Length)
	var symbols []rune
	to := places
	for p := last; p != nil; p = p.Before {
		if p.Before != nil && orthography.Symbols[p.Symbol] != orthography.Space {
			symbols = append(symbols, orthography.Symbols[p.Symbol])
			continue
		}
		if slices.Reverse(symbols); len(symbols) > 0 {
			g.words = append(g.words, Word{Text: orthography.Logical(string(symbols), s.script), From: p.Frame, To: to})
		}
		symbols, to = symbols[:0], p.Frame
	}
	slices.Reverse(g.words)
	for _, word := range g.words {
		parts := strings.FieldsFunc(word.Text, orthography.IsPunctuation)
		g.letters += strings.Join(parts, "")
		g.listed = g.listed && !slices.ContainsFunc(parts, func(part string) bool { return !s.Has(part) })
	}
	// Short words are in a dictionary by luck, and the language model knows them anyway.
	if g.listed = g.listed && len([]rune(g.letters)) > 2*len(g.words); g.listed {
		g.score += s.Listed
	}
	return g
}
