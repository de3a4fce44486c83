package line

import (
	"math"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
)

// Clues are what a word's confidence is worked out from.
type Clues struct {
	Length  int     // in characters, less punctuation
	Share   float64 // of the search's belief that went to this spelling
	Seen    float64 // the log of its chance by the ink alone
	Oddness float64 // its cost under the language model, for each character
	Listed  bool    // in the dictionary
	Company float64 // the mean clarity of the words on its line
}

func cluesOf(best guess, all []guess) Clues {
	var agreeing, total, seen float64
	for _, g := range all {
		belief := math.Exp(g.score - best.score)
		if total += belief; g.letters == best.letters && len(g.words) == len(best.words) {
			agreeing, seen = agreeing+belief, seen+math.Exp(g.seen-best.seen)
		}
	}
	length := utf8.RuneCountInString(best.letters)
	return Clues{
		Length: length, Share: agreeing / total, Seen: min(best.seen+math.Log(seen), 0),
		Oddness: best.cost / float64(length+1), Listed: best.listed,
	}
}

// Clarity is the mean chance of each character, by the ink alone.
func (c Clues) Clarity() float64 { return math.Exp(c.Seen / float64(c.Length+1)) }

// Trust is the weights of a logistic model of whether a word is right. They are fitted on held-out lines.
type Trust [8]float64

// Vector returns the clues as Trust weighs them.
func (c Clues) Vector() Trust {
	const floor = 2e-3
	odds := func(chance float64) float64 { return math.Log((chance + floor) / (1 - chance + floor)) }
	listed := 0.0
	if c.Listed {
		listed = 1
	}
	return Trust{1, odds(c.Share), odds(math.Exp(c.Seen)), c.Oddness, listed, odds(c.Company), math.Log(float64(c.Length + 1)), c.Share}
}

// Confidence returns the chance that a word with those clues is right.
func (t Trust) Confidence(c Clues) float64 {
	vector := c.Vector()
	return 1 / (1 + math.Exp(-floats.Dot(t[:], vector[:])))
}

// judge sets the confidence of the words of one line.
func (t Trust) judge(words []Word) {
	// A word that the ink alone would not give is the language's guess, and is never called sure.
	const leastSeen, guessed = 0.1, 0.6
	var company float64
	for _, word := range words {
		company += word.Clues.Clarity() / float64(len(words))
	}
	for i := range words {
		word := &words[i]
		word.Clues.Company = min(company, 1)
		switch word.Confidence = t.Confidence(word.Clues); {
		case strings.Contains(word.Text, language.Unreadable):
			word.Confidence = 0
		case word.Clues.Seen < math.Log(leastSeen), mayBeLetters(word.Text):
			word.Confidence = min(word.Confidence, guessed)
		}
	}
}

// mayBeLetters reports whether a number could as well be a word, as ૫૨ could be પર.
func mayBeLetters(word string) bool {
	word = strings.TrimFunc(word, orthography.IsPunctuation)
	return word != "" && strings.TrimFunc(word, language.IsTwinDigit) == ""
}
