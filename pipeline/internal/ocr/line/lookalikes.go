package line

// Some readings cannot be told apart by the eye, so the network's choice between them means little.
// The other is added as a rival, for the language to decide.

import (
	"math"
	"slices"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
)

// asLetters returns the word that a number could as well be, as ૫૨ could be પર, if there is such a word.
func (r Reader) asLetters(h hypothesis, symbols int) []hypothesis {
	const handicap = 0.5 // nats, since the network did prefer the digits
	word := h.words[0]
	if !mayBeLetters(word.Text) || h.length() < 2 {
		return nil
	}
	word.Text = strings.Map(language.TwinLetter, word.Text)
	visual, _ := orthography.Visual(word.Text, r.Script)
	if twin := r.newHypothesis([]Word{word}, h.optical-handicap, r.Lexicon.Cost(visual), symbols); twin.familiar {
		return []hypothesis{twin}
	}
	return nil
}

// mayBeLetters reports whether every digit of a number has a twin among the letters.
func mayBeLetters(word string) bool {
	word = strings.TrimFunc(word, orthography.IsPunctuation)
	return word != "" && strings.TrimFunc(word, language.IsTwinDigit) == ""
}

// addLoneOnes lets a danda be a Western 1 if it stands apart in mid-line, after a word that seldom ends a sentence.
func (l Lattice) addLoneOnes() {
	const endsSentences = 0.7 // nats of affinity with a stop
	for i := 1; i < len(l.segments)-1; i++ {
		before, s := l.segments[i-1].hypotheses, &l.segments[i]
		if len(before) == 0 || len(before[0].tokens) == 0 || len(s.hypotheses) == 0 {
			continue
		}
		danda, lastToken := s.hypotheses[0], before[0].tokens[len(before[0].tokens)-1]
		if len(danda.words) != 1 || danda.words[0].Text != "।" || l.reader.Lexicon.Affinity(lastToken, lexicon.Stop) > endsSentences {
			continue
		}
		one := danda
		one.words, one.tokens, one.meaning, one.loneOne = slices.Clone(danda.words), []string{lexicon.Number}, "1", true
		one.words[0].Text = "1"
		s.hypotheses = append(s.hypotheses, one)
	}
}

// loneOneBonus returns the nats for such a 1 against its danda: it is likely only on a page that has other Western numbers.
func (e DigitEvidence) loneOneBonus() float64 {
	const usualOdds, westernOdds = 0.1, 3
	native, _ := e.Habit()
	return math.Log(usualOdds + westernOdds*max(1-native/habits[0].prior, 0))
}
