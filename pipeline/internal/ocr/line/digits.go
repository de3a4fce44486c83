package line

// A Western 9 is a Gujarati ૧ to the eye, and a Western 4 a ૫. The other digits of its number
// often tell which is meant, and the network sees those. Where they do not, the page's other numbers
// may, since most writers keep to one kind.

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"
)

type digitScript uint8

const (
	noDigits digitScript = iota
	nativeDigits
	westernDigits
)

func digitScriptOf(text string) digitScript {
	switch {
	case strings.ContainsAny(text, "0123456789"):
		return westernDigits
	case strings.ContainsFunc(text, unicode.IsDigit):
		return nativeDigits
	}
	return noDigits
}

// habits are the kinds of page, native, Western and mixed: how common each is, and the share of its numbers that are Western.
var habits = [...]struct{ prior, western float64 }{{0.4, 0.01}, {0.4, 0.99}, {0.2, 0.5}}

// DigitEvidence is what some numbers say of a page's habit, as the log-likelihood of each. The zero value says nothing.
type DigitEvidence [len(habits)]float64

// Plus returns the evidence of both.
func (e DigitEvidence) Plus(more DigitEvidence) DigitEvidence {
	floats.Add(e[:], more[:])
	return e
}

func (e DigitEvidence) minus(part DigitEvidence) DigitEvidence {
	floats.Sub(e[:], part[:])
	return e
}

func (e DigitEvidence) posteriors() (each [len(habits)]float64) {
	for i, habit := range habits {
		each[i] = habit.prior * math.Exp(e[i]-floats.Max(e[:]))
	}
	floats.Scale(1/floats.Sum(each[:]), each[:])
	return each
}

// Habit returns the probabilities that the page keeps to native digits, and to Western ones.
func (e DigitEvidence) Habit() (native, western float64) {
	each := e.posteriors()
	return each[0], each[1]
}

// bonuses returns the nats by which the evidence favours a number in each digitScript.
func (e DigitEvidence) bonuses() [3]float64 {
	var western float64
	for i, posterior := range e.posteriors() {
		western += posterior * habits[i].western
	}
	return [3]float64{nativeDigits: math.Log(2 * (1 - western)), westernDigits: math.Log(2 * western)}
}

// digitShares returns the share of a segment's probability that goes to each digitScript.
func (s segment) digitShares() [3]float64 {
	if len(s.hypotheses) == 0 {
		return [3]float64{noDigits: 1}
	}
	var shares [3]float64
	for _, h := range s.hypotheses {
		shares[h.digits] += math.Exp(h.score - s.hypotheses[0].score)
	}
	floats.Scale(1/floats.Sum(shares[:]), shares[:])
	return shares
}

func (s segment) digitEvidence() (e DigitEvidence) {
	shares := s.digitShares()
	for i, habit := range habits {
		e[i] = math.Log(shares[noDigits] + 2*shares[nativeDigits]*(1-habit.western) + 2*shares[westernDigits]*habit.western)
	}
	return e
}

// DigitEvidence returns what the line's numbers say.
func (l Lattice) DigitEvidence() (e DigitEvidence) {
	for _, s := range l.segments {
		e = e.Plus(s.digitEvidence())
	}
	return e
}

// NeedsDigitEvidence reports whether the line has a number that the rest of the page could settle.
func (l Lattice) NeedsDigitEvidence() bool {
	const inDoubt = 0.01 // of its probability
	for _, s := range l.segments {
		if shares := s.digitShares(); min(shares[nativeDigits], shares[westernDigits]) > inDoubt ||
			slices.ContainsFunc(s.hypotheses, func(h hypothesis) bool { return h.loneOne }) {
			return true
		}
	}
	return false
}
