package workbook

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/marks"
)

// A status is given in words as well as colour, which a printer or a reader may not show.
var statusWords = map[exam.Status]string{exam.Accepted: "accepted", exam.Review: "NOT CHECKED", exam.Settled: "EXAMINER'S SLIP"}

func writeXLSX(w io.Writer, report exam.Report) error {
	b := newBook()
	defer b.file.Close()
	b.marks(newTable(report))
	b.corrections(report)
	missing := b.newPage("Missing", column{"ID", 16}, column{"Name", 36})
	for _, candidate := range report.Missing {
		missing.add(plainRow, candidate.ID, candidate.Name)
	}
	missing.end()
	b.withdrawn(report)
	b.note(b.file.SetDocProps(&excelize.DocProperties{Title: report.Name, Creator: "Vachak"}))
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

func (b *book) marks(t *table) {
	f := t.formulas()
	columns := []column{{"Sheet", 8}, {"ID", 16}, {"Name", 26}, {"Status", 19}, {"Sum", 8}, {"Written total", 14}, {"Difference", 12}, {"Result", 8}, {"Notes", 50}}
	for _, field := range t.fields {
		columns = append(columns, column{field.Name, float64(max(5, len([]rune(field.Name))+2))})
	}
	for _, score := range f.scores {
		columns = append(columns, column{"Question " + score.question, 12})
	}
	page := b.newPage("Marks", append(columns, column{"Source", 30})...)
	for i := range t.sheets {
		page.add(t.sheets[i].Status, t.row(&t.sheets[i], f, page.rows+1)...)
	}
	page.end()
}

func (t *table) row(sheet *exam.Summary, f formulas, number int) []any {
	// The value goes with the formula, for viewers that do not calculate.
	live := func(formula string, value float64) excelize.Cell {
		return excelize.Cell{Formula: strings.ReplaceAll(formula, thisRow, strconv.Itoa(number)), Value: value}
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

func (b *book) corrections(report exam.Report) {
	ids := make(map[int64]string, len(report.Sheets))
	for i := range report.Sheets {
		ids[report.Sheets[i].Number] = report.Sheets[i].ID
	}
	page := b.newPage("Corrections", column{"Sheet", 8}, column{"ID", 16}, column{"Change", 26}, column{"Field", 10},
		column{"From", 12}, column{"To", 12}, column{"By", 20}, column{"Time", 26})
	for _, entry := range report.History {
		what := string(entry.Kind)
		if entry.Kind == exam.Corrected && entry.Old == entry.New {
			what = "confirmed"
		}
		if entry.Skipped {
			what += ", not applied"
		}
		page.add(plainRow, entry.Sheet, ids[entry.Sheet], what, entry.Field, entry.Old, entry.New, entry.By, entry.Clock.Format("2006-01-02 15:04:05 -07:00"))
	}
	page.end()
}

func (b *book) withdrawn(report exam.Report) {
	page := b.newPage("Withdrawn", column{"Sheet", 8}, column{"ID", 16}, column{"Name", 26}, column{"Written total", 14}, column{"Source", 30})
	for i := range report.Sheets {
		if sheet := &report.Sheets[i]; sheet.Status == exam.Withdrawn {
			page.add(plainRow, sheet.Number, sheet.ID, sheet.Name, markCell(sheet.Total), sheet.Whence())
		}
	}
	page.end()
}
