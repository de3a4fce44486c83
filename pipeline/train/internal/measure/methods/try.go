package methods

import (
	"context"
	"math/rand/v2"
	"slices"
	"syscall"
	"time"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/papers/method"
	"vachak/pipeline/internal/support/parallel"
)

const (
	seed         = 1
	folds        = 3
	searchGlyphs = 1200
	timedGlyphs  = 100
)

type result struct {
	accuracy float64 // percent
	builtIn  string
	bytes    int
	perGlyph time.Duration
	settings method.Settings
}

func (r row) method() (*method.Method, error) {
	var base *network.Network
	if r.from != "" {
		script, err := language.ScriptFor(r.from)
		if err != nil {
			return nil, err
		}
		builtIn, err := models.Glyphs(script)
		if err != nil {
			return nil, err
		}
		base = builtIn.Network
	}
	return method.New(r.features, r.classifier, r.fixed, base)
}

// try gives the mean over the splits. Each split finds its own parameters, so that none is tuned on
// the glyphs that score it; the size, time and parameters are those of the last.
func (r row) try(ctx context.Context, cache cache) (out result, err error) {
	g, err := cache.load(r.data)
	if err != nil {
		return out, err
	}
	chosen, err := r.method()
	if err != nil {
		return out, err
	}
	plan := method.Plan{Seed: seed, Folds: folds, SearchGlyphs: searchGlyphs}
	if r.features == "pixels" {
		plan.Folds = 0 // a search would take several times as long as the rest of the table
	}
	examples, splits := g.extract(r, chosen), max(r.data.splits, 1)
	var model *method.Model
	for split := range splits {
		trained, tested := examples[:g.trained], examples[g.trained:]
		if r.data.splits > 0 {
			trained, tested = splitAtRandom(examples, uint64(split))
		}
		var finding method.Finding
		trained = slices.DeleteFunc(slices.Clone(trained), func(e method.Example) bool { return e.Features == nil })
		if model, finding, err = chosen.Train(ctx, trained, plan); err != nil {
			return out, err
		}
		classes := model.Classes()
		out.settings = finding.Settings
		out.accuracy += percent(len(tested), func(i int) bool {
			return tested[i].Features != nil && classes[floats.MaxIdx(model.ProbabilitiesOf(tested[i].Features))] == tested[i].Text
		}) / float64(splits)
	}
	started := processorTime()
	for _, picture := range g.isolated[len(g.isolated)-timedGlyphs:] {
		model.Probabilities(picture)
	}
	out.perGlyph = (processorTime() - started) / timedGlyphs
	file, err := model.Encode()
	out.bytes, out.builtIn = len(file), g.builtIn
	return out, err
}

func (g *glyphs) extract(r row, chosen *method.Method) []method.Example {
	name := r.features + r.from
	if r.classifier == "tree-knn" {
		name += r.classifier // which adds features of its own
	}
	if g.examples[name] == nil {
		examples := make([]method.Example, len(g.rows))
		parallel.For(len(examples), func(i int) {
			examples[i] = method.Example{Features: chosen.Extract(g.isolated[i]), Text: g.rows[i].Text, Writer: g.rows[i].Writer}
		})
		g.examples[name] = examples
	}
	return g.examples[name]
}

// splitAtRandom keeps a fifth for testing, and forgets the writers, as Pant does.
func splitAtRandom(examples []method.Example, split uint64) (trained, tested []method.Example) {
	var shuffled []method.Example
	for _, i := range rand.New(rand.NewPCG(seed, split+1)).Perm(len(examples)) {
		shuffled = append(shuffled, method.Example{Features: examples[i].Features, Text: examples[i].Text})
	}
	return shuffled[len(shuffled)/5:], shuffled[:len(shuffled)/5]
}

// processorTime, unlike the clock, does not count the time that other programs take.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
