// Package teaching measures what teaching does for the writers of a collection, and to the others.
package teaching

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"text/tabwriter"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/dataset"
)

// Command is "measure teaching".
type Command struct {
	Lang      string   `default:"ne" enum:"gu,ne,hi,en" help:"The collection's language; ne by default."`
	Split     string   `default:"test" enum:"test,train" help:"Which rows to use."`
	Writers   []string `help:"Only these writers."`
	Examples  int      `default:"5" help:"How many of each class are taught; 5 by default."`
	MinCut    float64  `placeholder:"PERCENT" help:"Fail if fewer of the errors go, where a class has that many examples to spare."`
	MaxLoss   float64  `default:"100" placeholder:"POINTS" help:"Fail if the other writers lose more, taken over all the profiles."`
	MaxSpoilt int      `default:"1000" placeholder:"N" help:"Fail if one wrong example spoils more classes."`
	Folder    string   `arg:"" help:"A collection with a labels.tsv that names its writers."`
}

// Run prints the errors before and after teaching. It fails past a limit, or if teaching makes any wrong reading sure.
func (c Command) Run() error {
	writers, err := c.load()
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "writer\terrors with %d taught\twith up to %d\tothers' errors\n", c.Examples, c.Examples)
	var full, all, others, slips tally
	worst, spoilt := 0.0, 0
	for _, w := range writers {
		ownFull, ownAll := w.taughtItself(c.Examples)
		rest := w.taughtTo(writers, c.Examples)
		fmt.Fprintf(table, "%s\t%v\t%v\t%v\n", w.name, ownFull, ownAll, rest)
		full, all, others = full.plus(ownFull), all.plus(ownAll), others.plus(rest)
		for _, class := range w.mistaught() {
			if slips = slips.plus(class); class.spoilt() {
				spoilt++
			}
		}
		worst = max(worst, rest.loss())
	}
	if err := table.Flush(); err != nil {
		return err
	}
	madeSure := all.madeSure + others.madeSure + slips.madeSure
	fmt.Printf("errors with %d taught: %v, cut by %.1f%%\nerrors with up to %d taught: %v, cut by %.1f%%\n", c.Examples, full, full.cut(), c.Examples, all, all.cut())
	fmt.Printf("accuracy lost by other writers: %.2f point, at worst %.2f\n", others.loss(), worst)
	fmt.Printf("errors in a class after one wrong example: %v; classes spoilt: %d\n", slips, spoilt)
	fmt.Printf("sure readings with up to %d taught: %d to %d, of them wrong %d to %d\nwrong readings made sure: %d\n",
		c.Examples, all.sure[0], all.sure[1], all.sureWrong[0], all.sureWrong[1], madeSure)
	return errors.Join(
		unless(c.MinCut == 0 || full.cut() >= c.MinCut, "the cut in errors is under the floor of %g%%", c.MinCut),
		unless(others.loss() <= c.MaxLoss, "other writers lose more than %g point", c.MaxLoss),
		unless(spoilt <= c.MaxSpoilt, "one wrong example spoils %d classes", spoilt),
		unless(madeSure == 0, "teaching made %d wrong readings sure", madeSure))
}

func unless(holds bool, format string, values ...any) error {
	if holds {
		return nil
	}
	return fmt.Errorf(format, values...)
}

// load looks at each digit and letter once, as vachak classify does.
func (c Command) load() (writers []*writer, err error) {
	script, err := language.ScriptFor(c.Lang)
	if err != nil {
		return nil, err
	}
	recogniser, err := models.Glyphs(script)
	if err != nil {
		return nil, err
	}
	rows, err := dataset.Load(c.Folder, c.Split)
	if err != nil {
		return nil, err
	}
	rows = slices.DeleteFunc(rows, func(row dataset.Row) bool {
		return row.Writer == "" || c.Writers != nil && !slices.Contains(c.Writers, row.Writer) || !script.IsDigit(row.Text) && !script.IsLetter(row.Text)
	})
	if len(rows) == 0 {
		return nil, fmt.Errorf("no %s row is a digit or letter by a named writer", c.Split)
	}
	specimens := make([]specimen, len(rows))
	parallel.For(len(rows), func(i int) {
		specimens[i] = specimen{rows[i].Text, script.KindOf(rows[i].Text), recogniser.Recognise(glyph.Isolate(rows[i].Picture))}
	})
	for i, row := range rows {
		at := slices.IndexFunc(writers, func(w *writer) bool { return w.name == row.Writer })
		if at < 0 {
			at, writers = len(writers), append(writers, &writer{row.Writer, map[string][]specimen{}})
		}
		writers[at].classes[row.Text] = append(writers[at].classes[row.Text], specimens[i])
	}
	return writers, nil
}
