package fitting

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/support/parallel"
)

// outcome is a word that was read, for a logistic regression.
type outcome struct {
	features line.Calibration
	sign     float64 // 1 if it was right, and -1 if not
	weight   float64
}

// oftenUnlabelled are the small signs that the real words' labels leave out in about one case in ten.
var oftenUnlabelled = strings.NewReplacer("ँ", "", "ं", "", "्", "")

// outcomes judges the literals of a line, or its other words.
func (l heldLine) outcomes(literals bool) (all []outcome) {
	const realWeight = 5 // synthetic words are about that many times as many
	weight, key := 1.0, func(word string) string { return language.WesternDigits(string(lettersOf(word))) }
	if l.Real {
		weight, key = realWeight, func(word string) string { return oftenUnlabelled.Replace(string(lettersOf(word))) }
	}
	labels := strings.Fields(l.text())
	for _, word := range l.read() {
		if key(word.Text) == "" || strings.ContainsRune(word.Text, orthography.Unreadable) || line.IsLiteral(word.Text) != literals {
			continue
		}
		o := outcome{word.Features.Vector(), -1, weight}
		if slices.ContainsFunc(labels, func(label string) bool { return key(label) == key(word.Text) }) {
			o.sign = 1
		}
		all = append(all, o)
	}
	return all
}

// fitCalibration is a logistic regression of whether each word was read right.
func fitCalibration(held []heldLine, literals bool) (fitted line.Calibration) {
	const ridge = 1
	byLine := make([][]outcome, len(held))
	parallel.For(len(held), func(i int) { byLine[i] = held[i].outcomes(literals) })
	all := slices.Concat(byLine...)
	problem := optimize.Problem{
		Func: func(weights []float64) float64 {
			loss := ridge * floats.Dot(weights, weights) / 2
			for _, o := range all {
				loss += o.weight * math.Log1p(math.Exp(-o.sign*floats.Dot(weights, o.features[:])))
			}
			return loss
		},
		Grad: func(slope, weights []float64) {
			floats.ScaleTo(slope, ridge, weights)
			for _, o := range all {
				floats.AddScaled(slope, -o.weight*o.sign/(1+math.Exp(o.sign*floats.Dot(weights, o.features[:]))), o.features[:])
			}
		},
	}
	if found, _ := optimize.Minimize(problem, fitted[:], nil, nil); found != nil {
		copy(fitted[:], found.X)
	}
	return fitted
}
