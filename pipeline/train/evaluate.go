// Package train trains the papers' methods on labelled collections, and measures any glyph model on
// them. The code that makes the built-in models lies below it, and is run by "make models".
package train

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/marks"
	"vachak/pipeline/train/internal/dataset"
)

// EvalOptions choose a classifier, and the rows to try it on.
type EvalOptions struct {
	Classifier pipeline.ClassifierOptions
	Split      string // train or test
	Only       string // vowels or consonants, to leave the other rows out; the classifier is not told

	// Progress, if set, is called after each glyph, from one goroutine at a time.
	Progress func(done, total int)
}

// Evaluate classifies the rows of a collection's labels.tsv that are of the kind asked for. It takes
// the same path as any other caller of pipeline.Classifier, and counts an unreadable glyph as wrong.
func Evaluate(ctx context.Context, folder string, opts EvalOptions) (*Report, error) {
	classifier, err := pipeline.NewClassifier(opts.Classifier)
	if err != nil {
		return nil, err
	}
	wanted, err := opts.wanted()
	if err != nil {
		return nil, err
	}
	rows, err := dataset.Load(folder, opts.Split)
	if err != nil {
		return nil, err
	}
	if rows = slices.DeleteFunc(rows, func(row dataset.Row) bool { return !wanted(row.Text) }); len(rows) == 0 {
		return nil, fmt.Errorf("no %s row is a %s in %q", opts.Split, opts.Classifier.As, opts.Classifier.Lang)
	}
	outcomes := make([]outcome, len(rows))
	var reporting sync.Mutex
	done := 0
	parallel.For(len(rows), func(i int) {
		if ctx.Err() != nil {
			return
		}
		if opts.Classifier.As == "mark" {
			rows[i].Text = language.WesternDigits(rows[i].Text)
		}
		outcomes[i] = outcome{rows[i].Text, classifier.Classify(rows[i].Picture)}
		if opts.Progress != nil {
			reporting.Lock()
			defer reporting.Unlock()
			done++
			opts.Progress(done, len(rows))
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return summarise(outcomes), nil
}

func (o EvalOptions) wanted() (func(text string) bool, error) {
	script, err := language.ScriptFor(o.Classifier.Lang)
	if err != nil {
		return nil, err
	}
	if o.Classifier.As == "mark" {
		return func(text string) bool { _, ok := marks.Points(language.WesternDigits(text)); return ok }, nil
	}
	kinds, err := script.KindsNamed(o.Classifier.As)
	if err != nil {
		return nil, err
	}
	group, ok := map[string][]string{"": nil, "vowels": script.Vowels(), "consonants": script.Consonants()}[o.Only]
	if !ok {
		return nil, fmt.Errorf("unknown group %q: use vowels or consonants", o.Only)
	}
	return func(text string) bool {
		return script.KindOf(text)&kinds != 0 && (o.Only == "" || slices.Contains(group, text))
	}, nil
}
