package line

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/ctc"
)

// hypothesis is one reading of a segment.
type hypothesis struct {
	words   []Word   // From and To count frames of the segment
	tokens  []string // see lexicon.Tokens
	meaning string   // the same for readings that a listener would not tell apart
	digits  digitScript
	loneOne bool // see addLoneOnes

	optical          float64 // the log of its probability by the ink alone
	cost             float64 // of its spelling
	score            float64 // by ink and language, but not yet by its neighbours
	listed, familiar bool    // all its words are in the dictionary; were met in running text
}

// hypothesesOf returns the prefixes that are complete, best first.
func (r Reader) hypothesesOf(prefixes []*ctc.Prefix[spelling], logScale float64, frames int) (all []hypothesis) {
	const hopeless = 9 // nats behind the best
	for _, p := range prefixes {
		if !p.State.grammar.Complete() {
			continue
		}
		optical, cost := math.Log(p.Probability())+logScale, p.State.cost+r.Lexicon.End(p.State.context)
		if len(all) > 0 && r.Weights.score(optical, cost, p.Length) < all[0].score-hopeless {
			continue
		}
		h := r.newHypothesis(r.wordsOf(p, frames), optical, cost, p.Length)
		if all = append(all, h); len(h.words) == 1 {
			all = append(all, r.asLetters(h, p.Length)...)
		}
	}
	slices.SortStableFunc(all, func(a, b hypothesis) int { return cmp.Compare(b.score, a.score) })
	for len(all) > 0 && all[len(all)-1].score < all[0].score-hopeless {
		all = all[:len(all)-1]
	}
	return all
}

func (r Reader) wordsOf(last *ctc.Prefix[spelling], frames int) (words []Word) {
	var symbols []rune
	to := frames
	for p := last; p != nil; p = p.Before {
		if p.Before != nil && orthography.Symbols[p.Symbol] != orthography.Space {
			symbols = append(symbols, orthography.Symbols[p.Symbol])
			continue
		}
		if slices.Reverse(symbols); len(symbols) > 0 {
			words = append(words, Word{Text: orthography.Logical(string(symbols), r.Script), From: p.Frame, To: to})
		}
		symbols, to = symbols[:0], p.Frame
	}
	slices.Reverse(words)
	return words
}

func (r Reader) newHypothesis(words []Word, optical, cost float64, symbols int) hypothesis {
	h := hypothesis{words: words, optical: optical, cost: cost, listed: true, familiar: true}
	h.score = r.Weights.score(optical, cost, symbols)
	var meanings []string
	for _, word := range words {
		h.tokens, h.digits = append(h.tokens, lexicon.Tokens(word.Text)...), max(h.digits, digitScriptOf(word.Text))
		if meaning := meaningOf(word.Text); meaning != "" {
			meanings = append(meanings, meaning)
		}
	}
	h.meaning = strings.Join(meanings, " ")
	for _, token := range h.tokens {
		if token != lexicon.Stop {
			nats, met := r.Lexicon.Familiarity(token)
			h.score, h.familiar, h.listed = h.score+r.Weights.Familiarity*nats, h.familiar && met, h.listed && r.Lexicon.Has(token)
		}
	}
	// Short words are in a dictionary by luck, and the language model knows them anyway.
	const shortWord = 2 // characters
	if h.listed = h.listed && h.length() > shortWord*len(words); h.listed {
		h.score += r.Weights.Listed
	}
	return h
}

// meaningOf drops a word's punctuation and the script of its digits. Within a number the punctuation
// stays, since 10:30 is not 10.30.
func meaningOf(word string) string {
	if strings.ContainsFunc(word, unicode.IsDigit) {
		return language.WesternDigits(strings.TrimFunc(word, orthography.IsPunctuation))
	}
	return strings.Join(strings.FieldsFunc(word, orthography.IsPunctuation), "")
}

func (h hypothesis) length() int {
	return utf8.RuneCountInString(h.meaning) - strings.Count(h.meaning, " ")
}
