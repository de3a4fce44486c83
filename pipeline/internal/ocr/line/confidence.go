package line

import (
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
)

// Features are what a word's confidence is worked out from.
type Features struct {
	Length      int     // in characters, less punctuation
	Posterior   float64 // of this meaning, among the readings that the search found
	Optical     float64 // the log of its probability by the ink alone
	Oddness     float64 // its cost under the language model, for each character
	Listed      bool    // in the dictionary
	Familiar    bool    // met in running text
	LineClarity float64 // the mean clarity of the words on its line
}

func featuresOf(best hypothesis, all []hypothesis, posteriors []float64) Features {
	var posterior, optical float64
	for i, h := range all {
		if h.meaning == best.meaning {
			posterior, optical = posterior+posteriors[i], optical+math.Exp(h.optical-best.optical)
		}
	}
	return Features{
		Length: best.length(), Posterior: min(posterior, 1), Optical: min(best.optical+math.Log(optical), 0),
		Oddness: best.cost / float64(best.length()+1), Listed: best.listed, Familiar: best.familiar,
	}
}

// Clarity is the mean probability of each character, by the ink alone.
func (f Features) Clarity() float64 { return math.Exp(f.Optical / float64(f.Length+1)) }

// Calibration is the weights of a logistic model of whether a word is right. They are fitted on held-out lines.
type Calibration [9]float64

// Vector returns the features as a Calibration weighs them.
func (f Features) Vector() Calibration {
	const floor = 2e-3
	logit := func(p float64) float64 { return math.Log((p + floor) / (1 - p + floor)) }
	flag := func(set bool) float64 {
		if set {
			return 1
		}
		return 0
	}
	return Calibration{
		1, logit(f.Posterior), logit(math.Exp(f.Optical)), f.Oddness, flag(f.Listed), flag(f.Familiar),
		logit(f.LineClarity), math.Log(float64(f.Length + 1)), f.Posterior,
	}
}

// Confidence returns the chance that a word with those features is right.
func (c Calibration) Confidence(f Features) float64 {
	vector := f.Vector()
	return 1 / (1 + math.Exp(-floats.Dot(c[:], vector[:])))
}

// IsLiteral reports whether a word is a number or English, of which the language model knows nothing.
func IsLiteral(word string) bool {
	return strings.ContainsFunc(word, func(r rune) bool { return unicode.IsNumber(r) || orthography.IsLatin(r) })
}

// setConfidence takes the words of the whole line.
func (l Lattice) setConfidence(words []Word) {
	const (
		doubtful     = 0.6  // the most confidence of a word that must not be called sure
		leastOptical = 0.1  // below which a word is the language's guess
		sureLiteral  = 0.96 // a listener cannot tell a wrong number from a right one, so it needs more
		otherScript  = -3   // log-odds
	)
	var lineClarity float64
	for _, word := range words {
		lineClarity += word.Features.Clarity() / float64(len(words))
	}
	for i := range words {
		word, literal := &words[i], IsLiteral(words[i].Text)
		word.Features.LineClarity = min(lineClarity, 1)
		if word.Confidence = l.reader.Words.Confidence(word.Features); literal {
			word.Confidence = l.reader.Literals.Confidence(word.Features)
		}
		switch {
		case strings.Contains(word.Text, language.Unreadable):
			word.Confidence = 0
		case word.Features.Optical < math.Log(leastOptical), mayBeLetters(word.Text), literal && word.Confidence < sureLiteral,
			l.inScript < otherScript && strings.ContainsFunc(word.Text, func(r rune) bool { return unicode.In(r, unicode.Gujarati, unicode.Devanagari) }):
			word.Confidence = min(word.Confidence, doubtful)
		}
	}
}
