package notes

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"vachak/pipeline/train/internal/transcript"
)

const allLanguages = "all"

// limits hold for each row of the table. A negative one is not checked.
type limits struct {
	MaxError           float64 `default:"-1" placeholder:"PERCENT" help:"Fail if the character error is higher."`
	MaxWordError       float64 `default:"-1" placeholder:"PERCENT" help:"Fail if the word error is higher."`
	MaxSureError       float64 `default:"-1" placeholder:"PERCENT" help:"Fail if more of the sure words are wrong."`
	MinSure            float64 `placeholder:"PERCENT" help:"Fail if fewer words are sure."`
	MinDigits          float64 `default:"-1" placeholder:"PERCENT" help:"Fail if fewer digits have the right value. Also lists the numbers."`
	MaxSureNumberError float64 `default:"-1" placeholder:"PERCENT" help:"Fail if more of the sure numbers are wrong."`
	MaxTurnLoss        float64 `default:"-1" placeholder:"POINTS" help:"Fail if turning adds more to the character error."`
}

// row sums the readings of one language, upright or turned.
type row struct {
	name         string
	ours, theirs transcript.Tally
	turnLoss     float64 // points of character error over the upright row's
}

// tabulate returns a row for each language and, if there are several, one for all. Turned photos have their own.
func tabulate(results []result) (rows []row) {
	groups := map[string][]result{}
	for _, r := range results {
		groups[r.lang] = append(groups[r.lang], r)
	}
	names := slices.Sorted(maps.Keys(groups))
	if len(names) > 1 {
		names, groups[allLanguages] = append(names, allLanguages), results
	}
	for _, name := range names {
		upright, turned := row{name: name}, row{name: name + " turned"}
		for _, r := range groups[name] {
			sum := &upright
			if r.turned {
				sum = &turned
			}
			sum.ours.Add(r.ours)
			sum.theirs.Add(r.theirs)
		}
		if rows = append(rows, upright); turned.ours.Images > 0 {
			turned.turnLoss = 100 * (turned.ours.CharacterError() - upright.ours.CharacterError())
			rows = append(rows, turned)
		}
	}
	return rows
}

func writeTable(out io.Writer, rows []row) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "\timages\tunread\twords\tcharacter error\tword error\tsure\twrong among sure\t")
	if rows[0].theirs.Images > 0 {
		fmt.Fprint(table, "Tesseract: character error\tword error\t")
	}
	for _, r := range rows {
		t := r.ours
		fmt.Fprintf(table, "\n%s\t%d\t%d\t%d\t%.1f%%\t%.1f%%\t%.1f%%\t%.1f%%\t",
			r.name, t.Images, t.Unread, t.Words, 100*t.CharacterError(), 100*t.WordError(), 100*t.SureShare(), 100*t.SureError())
		if r.theirs.Images > 0 {
			fmt.Fprintf(table, "%.1f%%\t%.1f%%\t", 100*r.theirs.CharacterError(), 100*r.theirs.WordError())
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func writeNumbers(out io.Writer, rows []row) {
	for _, r := range rows {
		n := r.ours.Numbers
		fmt.Fprintf(out, "%s: %.1f%% of %d digits right; %d of %d numbers sure, and %d of those wrong\n", r.name, 100*n.Right(), n.Digits, n.SureNumbers, n.Numbers, n.SureWrong)
	}
}

func (l limits) check(rows []row) error {
	var broken []error
	if l.MaxTurnLoss >= 0 && (len(rows) < 2 || rows[1].name != rows[0].name+" turned") {
		return errors.New("--max-turn-loss needs --turned")
	}
	for _, r := range rows {
		ceiling := func(what string, got, most float64) {
			if most >= 0 && got > most {
				broken = append(broken, fmt.Errorf("%s: %s is %.1f, and may be at most %g", r.name, what, got, most))
			}
		}
		ceiling("character error", 100*r.ours.CharacterError(), l.MaxError)
		ceiling("word error", 100*r.ours.WordError(), l.MaxWordError)
		ceiling("error among sure words", 100*r.ours.SureError(), l.MaxSureError)
		ceiling("the loss from turning", r.turnLoss, l.MaxTurnLoss)
		ceiling("error among sure numbers", 100*r.ours.Numbers.SureError(), l.MaxSureNumberError)
		if l.MinDigits >= 0 {
			ceiling("digit error", 100-100*r.ours.Numbers.Right(), 100-l.MinDigits)
		}
		if sure := 100 * r.ours.SureShare(); sure < l.MinSure {
			broken = append(broken, fmt.Errorf("%s: %.1f%% of words are sure, and at least %g%% must be", r.name, sure, l.MinSure))
		}
	}
	return errors.Join(broken...)
}
