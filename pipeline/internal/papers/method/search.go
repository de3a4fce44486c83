package method

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/support/parallel"
)

// The range of a model's Sharpness.
const bluntest, sharpest = 1e-4, 1e4

// Finding is the outcome of cross-validation.
type Finding struct {
	Settings Settings // the best of those tried
	Glyphs   int      // that were held out, each once
	Accuracy float64  // on those, from 0 to 1
	Folds    int
	ByWriter bool // no writer was in two folds

	sharpness float64
}

// heldOut is what a classifier made of a glyph that it was not trained on.
type heldOut struct {
	scores []float64
	class  int
}

func (t *training) search(ctx context.Context, samples []sample) Finding {
	if t.Folds < 2 {
		return Finding{Settings: t.candidates[0], sharpness: 1}
	}
	samples = draw(samples, t.classes, max(t.SearchGlyphs/t.classes, 2*t.Folds), rand.New(rand.NewPCG(t.Seed, 0)))
	best := Finding{ByWriter: deal(samples, t.classes, t.Folds), Accuracy: -1}
	var folds []int
	for fold := range t.Folds {
		if slices.ContainsFunc(samples, func(s sample) bool { return s.fold == fold }) {
			folds = append(folds, fold)
		}
	}
	var bestResults []heldOut
	for c, settings := range t.candidates {
		var results []heldOut
		for f, fold := range folds {
			if ctx.Err() != nil {
				return Finding{}
			}
			results = append(results, t.holdOut(ctx, samples, fold, settings, c*len(folds)+f, len(t.candidates)*len(folds))...)
		}
		if accuracy := accuracyOf(results); accuracy > best.Accuracy {
			best.Settings, best.Accuracy, bestResults = settings, accuracy, results
		}
	}
	best.Folds, best.Glyphs, best.sharpness = len(folds), len(bestResults), calibrate(bestResults)
	return best
}

func (t *training) holdOut(ctx context.Context, samples []sample, fold int, settings Settings, round, rounds int) []heldOut {
	var kept, held []sample
	for _, s := range samples {
		if s.fold == fold {
			held = append(held, s)
		} else {
			kept = append(kept, s)
		}
	}
	classifier, results := t.fit(ctx, kept, settings, "cross-validating", round, rounds), make([]heldOut, len(held))
	parallel.For(len(held), func(i int) { results[i] = heldOut{classifier.Scores(held[i].vector), held[i].class} })
	return results
}

func accuracyOf(results []heldOut) float64 {
	right := 0
	for _, v := range results {
		if floats.MaxIdx(v.scores) == v.class {
			right++
		}
	}
	return float64(right) / float64(len(results))
}

// calibrate finds the factor that makes a softmax of the scores likeliest. It counts one mistake
// more than it saw, so that a few glyphs, all right, do not make a model certain.
func calibrate(results []heldOut) float64 {
	doubt := 1 / float64(len(results)+2)
	low, high := bluntest, sharpest
	for range 20 {
		// The likelihood rises for as long as the right class scores more than is expected.
		middle, rise := math.Sqrt(low*high), 0.0
		for _, v := range results {
			top := floats.Max(v.scores)
			var expected, total float64
			rival := math.Inf(-1)
			for class, score := range v.scores {
				odds := math.Exp(middle * (score - top))
				expected, total = expected+odds*score, total+odds
				if class != v.class {
					rival = max(rival, score)
				}
			}
			rise += (1-doubt)*v.scores[v.class] + doubt*rival - expected/total
		}
		if rise > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
