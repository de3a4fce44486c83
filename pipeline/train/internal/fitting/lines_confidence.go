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
	features   line.Calibration
	matches    bool    // its label
	labelError float64 // the chance that the label is wrong
	weight     float64
}

// likelihood returns the chance of the outcome under some weights, and the slope of its log along the features.
func (o outcome) likelihood(weights []float64) (chance, slope float64) {
	right := 1 / (1 + math.Exp(-floats.Dot(weights, o.features[:])))
	chance, slope = (1-o.labelError)*right, (1-o.labelError)*right*(1-right)
	if !o.matches {
		chance, slope = 1-chance, -slope
	}
	chance = max(chance, 1e-12)
	return chance, slope / chance
}

// oftenUnlabelled are the small signs that the real words' labels leave out most often.
var oftenUnlabelled = strings.NewReplacer("ँ", "", "ं", "", "्", "")

// outcomes judges the literals of a line, or its other words.
func (l heldLine) outcomes(literals bool) (all []outcome) {
	const (
		realWeight = 5 // synthetic words are about that many times as many
		// One real label in ten has a small error, and about half of those are not in oftenUnlabelled.
		realLabelError = 0.05
	)
	o, key := outcome{weight: 1}, func(word string) string { return language.WesternDigits(string(lettersOf(word))) }
	if l.Real {
		o, key = outcome{weight: realWeight, labelError: realLabelError}, func(word string) string { return oftenUnlabelled.Replace(string(lettersOf(word))) }
	}
	labels := strings.Fields(l.text())
	for _, word := range l.read() {
		if key(word.Text) == "" || strings.ContainsRune(word.Text, orthography.Unreadable) || line.IsLiteral(word.Text) != literals {
			continue
		}
		o.features = word.Features.Vector()
		o.matches = slices.ContainsFunc(labels, func(label string) bool { return key(label) == key(word.Text) })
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
				chance, _ := o.likelihood(weights)
				loss -= o.weight * math.Log(chance)
			}
			return loss
		},
		Grad: func(slope, weights []float64) {
			floats.ScaleTo(slope, ridge, weights)
			for _, o := range all {
				_, along := o.likelihood(weights)
				floats.AddScaled(slope, -o.weight*along, o.features[:])
			}
		},
	}
	if found, _ := optimize.Minimize(problem, fitted[:], nil, nil); found != nil {
		copy(fitted[:], found.X)
	}
	return fitted
}
