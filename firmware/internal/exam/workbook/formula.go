package workbook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"vachak/pipeline/marks"
)

// The formulas say in a spreadsheet's terms what marks.Check does; a test in LibreOffice holds the two together.

// The columns of the Marks sheet that come before the fields, from 0.
const (
	sumColumn = iota + 4
	totalColumn
	_ // difference
	_ // result
	_ // notes
	firstFieldColumn
)

// thisRow stands for the row's number in a formula.
const thisRow = "#"

// formulas are the same for every row.
type formulas struct {
	sum, difference string
	scores          []score // further columns after the fields; none if the sum is simply that of the marks
}

type score struct{ question, formula string }

func (t *table) formulas() formulas {
	f := formulas{difference: fmt.Sprintf("ROUND(%s-%s,2)", span(totalColumn, 1), span(sumColumn, 1))}
	if len(t.questions) == 0 {
		return f
	}
	if len(t.best) == 0 && !slices.ContainsFunc(t.questions, func(q question) bool { return q.subtotals > 0 }) {
		last := t.questions[len(t.questions)-1]
		f.sum = "SUM(" + span(firstFieldColumn, last.first+last.marks) + ")"
		return f
	}
	// Each rule's questions stand side by side, since LARGE takes one range.
	var terms []string
	addScores := func(wanted func(name string) bool) (cells string) {
		before := len(f.scores)
		for _, q := range t.questions {
			if wanted(q.name) {
				f.scores = append(f.scores, score{q.name, q.formula()})
			}
		}
		return span(firstFieldColumn+len(t.fields)+before, len(f.scores)-before)
	}
	always := func(name string) bool {
		return !slices.ContainsFunc(t.best, func(rule marks.Best) bool { return slices.Contains(rule.Questions, name) })
	}
	if cells := addScores(always); cells != "" {
		terms = append(terms, "SUM("+cells+")")
	}
	for _, rule := range t.best {
		cells := addScores(func(name string) bool { return slices.Contains(rule.Questions, name) })
		var ranks []string
		for rank := range rule.Count {
			ranks = append(ranks, strconv.Itoa(rank+1))
		}
		terms = append(terms, fmt.Sprintf("SUMPRODUCT(LARGE(%s,{%s}))", cells, strings.Join(ranks, ",")))
	}
	f.sum = strings.Join(terms, "+")
	return f
}

// formula is the sum of the marks, or if none is written, the first subtotal that is.
func (q question) formula() string {
	var sources []string
	if q.marks > 0 {
		sources = append(sources, span(firstFieldColumn+q.first, q.marks))
	}
	for i := range q.subtotals {
		sources = append(sources, span(firstFieldColumn+q.first+q.marks+i, 1))
	}
	formula := "SUM(" + sources[len(sources)-1] + ")"
	for _, cells := range slices.Backward(sources[:len(sources)-1]) {
		formula = fmt.Sprintf(`IF(COUNTA(%[1]s)>COUNTIF(%[1]s,"%[2]s"),SUM(%[1]s),%[3]s)`, cells, marks.Struck, formula)
	}
	return formula
}

// span names count cells of a row, or is "" for none.
func span(first, count int) string {
	name := func(column int) string {
		letters, _ := excelize.ColumnNumberToName(column + 1) // too many columns are refused when the row is written
		return letters + thisRow
	}
	switch count {
	case 0:
		return ""
	case 1:
		return name(first)
	}
	return name(first) + ":" + name(first+count-1)
}

// markCell is a number where there is one. Several marks stay in sight, as the formula 3+1.5.
func markCell(value string) any {
	points, ok := marks.Points(value)
	switch {
	case value == "":
		return nil
	case !ok:
		return value
	}
	parts := slices.DeleteFunc(strings.Split(value, "+"), func(part string) bool { return part == marks.Struck })
	switch len(parts) {
	case 0:
		return marks.Struck
	case 1:
		return points
	}
	return calculated{strings.Join(parts, "+"), points}
}
