package fitting

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/support/parallel"
)

// mislabelled is the share of validation labels taken to be wrong, so that they cannot drag
// every confidence down.
const mislabelled = 0.0005

// askedKinds is what a user would ask for when showing this glyph. Junk turns up under both.
func askedKinds(script *language.Script, e example) language.Kind {
	switch kind := script.KindOf(e.Text); {
	case kind == language.Signed:
		return language.Syllable
	case kind != 0:
		return kind
	case len(script.Letters) > 0 && e.features[0]%2 == 0:
		return language.Letter
	}
	return language.Digit
}

// calibrate sets an ensemble's calibration to that which makes the held-out labels likeliest. Each source
// counts alike, so that a large easy one does not make the ensemble overconfident.
func calibrate(ensemble *recognise.Ensemble, classOf func(text string) int, held []example, allowed func(example) []bool) {
	held = slices.DeleteFunc(slices.Clone(held), func(e example) bool { return classOf(e.Text) < 0 })
	sizes := map[string]float64{}
	for _, e := range held {
		sizes[e.source]++
	}
	scores, distances, truth := make([][]float64, len(held)), make([][]float64, len(held)), make([]int, len(held))
	parallel.For(len(held), func(i int) {
		scored := ensemble.Score(held[i].features)
		scores[i], distances[i], truth[i] = scored.Margins.Scores(allowed(held[i])), scored.Distances, classOf(held[i].Text)
	})
	// Searching in logarithms keeps both positive; the kernel's width puts them on one scale.
	calibrationAt := func(x []float64) recognise.Calibration {
		return recognise.Calibration{Margin: math.Exp(x[0]), Distance: math.Exp(x[1]) * math.Sqrt(ensemble.SVM.Gamma)}
	}
	loss := func(x []float64) (sum float64) {
		for i, e := range held {
			sum -= math.Log(calibrationAt(x).Probabilities(scores[i], distances[i])[truth[i]]+mislabelled) / sizes[e.source]
		}
		return sum
	}
	best := []float64{1, 1}
	if found, _ := optimize.Minimize(optimize.Problem{Func: loss}, best, &optimize.Settings{FuncEvaluations: 120}, &optimize.NelderMead{SimplexSize: 0.5}); found != nil {
		best = found.X
	}
	ensemble.Trust = calibrationAt(best)
}
