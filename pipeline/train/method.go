package train

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/papers/method"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/dataset"
)

const (
	mostFolds = 20
	// searchGlyphs bounds the time of cross-validation, which trains dozens of models.
	searchGlyphs = 3000
)

// Options choose one of the papers' methods.
type Options struct {
	Features   string             // names joined by +; none for a network that learns its own
	Classifier string             // such as svm-rbf
	Fixed      map[string]float64 // parameters that are not to be searched for
	Folds      int
	Seed       uint64
	// Lang, if set, says that the labels 0 to 9 stand for that language's digits.
	Lang string
	// From is the language whose built-in network is pre-trained. By default it is that of the labels.
	From string

	// Progress, if set, is called from one goroutine at a time.
	Progress func(stage string, done, total int)
}

// Trained is a model, with what is known of it.
type Trained struct {
	File []byte `json:"-"` // for pipeline.ClassifierOptions.Model

	Glyphs  int      `json:"glyphs"`  // that it was trained on
	Blanks  int      `json:"blanks"`  // rows left out, for want of ink or of a label
	Classes []string `json:"classes"` // in Unicode order
	Foreign []string `json:"foreign"` // the classes that are no glyph of the script that most are of

	Parameters map[string]float64 `json:"parameters"`
	Validation Validation         `json:"validation"`
	Test       *Report            `json:"test,omitempty"` // if there are test rows
}

// Validation is how the chosen parameters did in cross-validation.
type Validation struct {
	Glyphs   int     `json:"glyphs"`
	Folds    int     `json:"folds"`
	ByWriter bool    `json:"by_writer"`
	Accuracy float64 `json:"accuracy"` // from 0 to 1
}

// Validate reports what is wrong with the options, without looking at any data.
func (o Options) Validate() error {
	if o.Folds < 2 || o.Folds > mostFolds {
		return fmt.Errorf("cross-validation takes from 2 to %d folds, not %d", mostFolds, o.Folds)
	}
	if o.From != "" && !method.NeedsBase(o.Features, o.Classifier) {
		return errors.New("a network to start from is only for pretrained features and the fine-tuned classifier")
	}
	_, err := o.method(language.Western)
	return err
}

func (o Options) method(script *language.Script) (_ *method.Method, err error) {
	if o.From != "" {
		if script, err = language.ScriptFor(o.From); err != nil {
			return nil, err
		}
	}
	var base *network.Network
	if method.NeedsBase(o.Features, o.Classifier) {
		builtIn, err := models.Glyphs(script)
		if err != nil {
			return nil, err
		}
		base = builtIn.Network
	}
	return method.New(o.Features, o.Classifier, o.Fixed, base)
}

// Train makes a model from the train rows of some collections, and then measures it on their test
// rows. Each is a labels.tsv, a folder that holds one, or a folder with one for each class.
func Train(ctx context.Context, collections []string, opts Options) (*Trained, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if opts.Progress == nil {
		opts.Progress = func(string, int, int) {}
	}
	rows, err := opts.load(ctx, collections, "train")
	if err != nil {
		return nil, err
	}
	// A fault in the test rows is better found before the training than after it.
	tests, err := opts.load(ctx, collections, "test")
	if err != nil {
		return nil, err
	}
	script := commonestScript(rows)
	chosen, err := opts.method(script)
	if err != nil {
		return nil, err
	}
	examples := slices.DeleteFunc(opts.extract(ctx, "finding features", chosen, rows), func(e method.Example) bool { return e.Features == nil || e.Text == "" })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	model, finding, err := chosen.Train(ctx, examples, method.Plan{Seed: opts.Seed, Folds: opts.Folds, SearchGlyphs: searchGlyphs, Progress: opts.Progress})
	if err != nil {
		return nil, err
	}
	trained := &Trained{
		Glyphs: len(examples), Blanks: len(rows) - len(examples), Classes: model.Classes(),
		Foreign:    slices.DeleteFunc(model.Classes(), func(text string) bool { return script.KindOf(text) != 0 }),
		Parameters: finding.Settings, Validation: Validation{finding.Glyphs, finding.Folds, finding.ByWriter, finding.Accuracy},
	}
	if len(tests) > 0 {
		trained.Test = measure(model, opts.extract(ctx, "testing", chosen, tests))
	}
	if trained.File, err = model.Encode(); err != nil {
		return nil, err
	}
	return trained, ctx.Err()
}

func (o Options) load(ctx context.Context, collections []string, split string) (all []dataset.Row, err error) {
	script := language.Western
	if o.Lang != "" {
		if script, err = language.ScriptFor(o.Lang); err != nil {
			return nil, err
		}
	}
	for i, path := range collections {
		rows, err := dataset.Open(ctx, path, split)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if digit := slices.Index(language.Western.Digits, row.Text); digit >= 0 {
				row.Text = script.Digits[digit]
			}
			// Two collectors' "w1" are two people.
			if row.Writer != "" {
				row.Writer = fmt.Sprint(i, "/", row.Writer)
			}
			all = append(all, row)
		}
	}
	if len(all) == 0 && split == "train" {
		return nil, errors.New("there are no train rows, and test rows are never trained on")
	}
	return all, nil
}

func commonestScript(rows []dataset.Row) *language.Script {
	counts := map[*language.Script]int{}
	for _, row := range rows {
		counts[language.ScriptOf(row.Text)]++
	}
	return slices.MaxFunc(language.Scripts, func(a, b *language.Script) int { return counts[a] - counts[b] })
}

func (o Options) extract(ctx context.Context, stage string, chosen *method.Method, rows []dataset.Row) []method.Example {
	examples := make([]method.Example, len(rows))
	var reporting sync.Mutex
	done := 0
	parallel.For(len(rows), func(i int) {
		if ctx.Err() != nil {
			return
		}
		examples[i] = method.Example{Features: chosen.Extract(glyph.Isolate(rows[i].Picture)), Text: rows[i].Text, Writer: rows[i].Writer}
		reporting.Lock()
		defer reporting.Unlock()
		done++
		o.Progress(stage, done, len(rows))
	})
	return examples
}

func measure(model *method.Model, tests []method.Example) *Report {
	outcomes, classes := make([]outcome, len(tests)), model.Classes()
	parallel.For(len(tests), func(i int) {
		if outcomes[i].label = tests[i].Text; tests[i].Features != nil {
			chances := model.ProbabilitiesOf(tests[i].Features)
			outcomes[i].read = pipeline.Glyph{Text: classes[floats.MaxIdx(chances)], Confidence: floats.Max(chances)}
		}
	})
	return summarise(outcomes)
}
