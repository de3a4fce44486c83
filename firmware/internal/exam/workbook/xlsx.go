package workbook

import (
	"io"
	"math"
	"strconv"
	"strings"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/marks"
)

// A status is given in words as well as colour, which a printer or a reader may not show.
var statusWords = map[exam.Status]string{exam.Accepted: "accepted", exam.Review: "NOT CHECKED", exam.Settled: "EXAMINER'S SLIP"}

// examBook fills the tabs. The later ones use what the first has gathered, so the sheets are unpacked once.
type examBook struct {
	exam.Report
	table    *table
	formulas formulas

	ids       map[int64]string // of the sheets that have a history
	withdrawn [][]any
}

func writeXLSX(w io.Writer, report exam.Report) error {
	t, err := newTable(report)
	if err != nil {
		return err
	}
	b := &examBook{Report: report, table: t, formulas: t.formulas(), ids: map[int64]string{}}
	for _, entry := range report.History {
		b.ids[entry.Sheet] = ""
	}
	return writeBook(w, report.Name, []tab{
		{"Marks", b.marksColumns(), b.marks},
		{"Corrections", []column{{"Sheet", 8}, {"ID", 16}, {"Change", 26}, {"Field", 10}, {"From", 12}, {"To", 12}, {"By", 20}, {"Time", 26}}, b.corrections},
		{"Missing", []column{{"ID", 16}, {"Name", 36}}, b.missing},
		{"Withdrawn", []column{{"Sheet", 8}, {"ID", 16}, {"Name", 26}, {"Written total", 14}, {"Source", 30}}, b.withdrawals},
	})
}

func (b *examBook) marksColumns() []column {
	columns := []column{{"Sheet", 8}, {"ID", 16}, {"Name", 26}, {"Status", 19}, {"Sum", 8}, {"Written total", 14}, {"Difference", 12}, {"Result", 8}, {"Notes", 50}}
	for _, field := range b.table.fields {
		columns = append(columns, column{field.Name, float64(max(5, len([]rune(field.Name))+2))})
	}
	for _, score := range b.formulas.scores {
		columns = append(columns, column{"Question " + score.question, 12})
	}
	return append(columns, column{"Source", 30})
}

func (b *examBook) marks(rows *rowWriter) error {
	return b.EachSheet(func(sheet *exam.Summary) error {
		if _, changed := b.ids[sheet.Number]; changed {
			b.ids[sheet.Number] = sheet.ID
		}
		if sheet.Status == exam.Withdrawn {
			b.withdrawn = append(b.withdrawn, []any{sheet.Number, sheet.ID, sheet.Name, markCell(sheet.Total), sheet.Whence()})
			return nil
		}
		return rows.add(sheet.Status, b.table.row(sheet, b.formulas, rows.count+1)...)
	})
}

func (t *table) row(sheet *exam.Summary, f formulas, number int) []any {
	live := func(formula string, value float64) calculated {
		return calculated{strings.ReplaceAll(formula, thisRow, strconv.Itoa(number)), value}
	}
	var sum, difference, result any
	if hasSum(sheet) {
		sum = live(f.sum, sheet.Sum)
	}
	if total, ok := marks.Points(sheet.Total); ok && sheet.Total != "" && markCell(sheet.Total) != marks.Struck {
		difference = live(f.difference, math.Round(100*(total-sheet.Sum))/100)
	}
	if sheet.Result != nil {
		result = *sheet.Result
	}
	cells := make([]any, 0, firstFieldColumn+len(t.fields)+len(f.scores)+1)
	cells = append(cells, sheet.Number, sheet.ID, sheet.Name, statusWords[sheet.Status],
		sum, markCell(sheet.Total), difference, result, notes(sheet))
	for _, field := range t.fields {
		cells = append(cells, markCell(t.value(sheet, field)))
	}
	for _, score := range f.scores {
		cells = append(cells, live(score.formula, sheet.Scores[score.question]))
	}
	return append(cells, sheet.Whence())
}

func (b *examBook) corrections(rows *rowWriter) error {
	for _, entry := range b.History {
		what := string(entry.Kind)
		if entry.Kind == exam.Corrected && entry.Old == entry.New {
			what = "confirmed"
		}
		if entry.Skipped {
			what += ", not applied"
		}
		clock := entry.Clock.Format("2006-01-02 15:04:05 -07:00")
		if err := rows.add(plainRow, entry.Sheet, b.ids[entry.Sheet], what, entry.Field, entry.Old, entry.New, entry.By, clock); err != nil {
			return err
		}
	}
	return nil
}

func (b *examBook) missing(rows *rowWriter) error {
	for _, candidate := range b.Missing {
		if err := rows.add(plainRow, candidate.ID, candidate.Name); err != nil {
			return err
		}
	}
	return nil
}

func (b *examBook) withdrawals(rows *rowWriter) error {
	for _, cells := range b.withdrawn {
		if err := rows.add(plainRow, cells...); err != nil {
			return err
		}
	}
	return nil
}
