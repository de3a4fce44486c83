package workbook

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"
	"strings"

	"vachak/firmware/internal/exam"
)

// byteOrderMark is what makes Excel read the file as UTF-8.
const byteOrderMark = "\uFEFF"

func writeCSV(w io.Writer, report exam.Report) error {
	t, err := newTable(report)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(w, byteOrderMark); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	row := []string{"sheet", "id", "name", "status", "sum", "written_total", "result", "notes"}
	for _, field := range t.fields {
		row = append(row, asText(field.Name))
	}
	if err := out.Write(append(row, "source")); err != nil {
		return err
	}
	err = report.EachSheet(func(sheet *exam.Summary) error {
		if sheet.Status == exam.Withdrawn {
			return nil
		}
		return out.Write(t.csvRow(row[:0], sheet))
	})
	out.Flush()
	if err != nil {
		return err
	}
	return out.Error()
}

func (t *table) csvRow(row []string, sheet *exam.Summary) []string {
	sum, result := "", ""
	if hasSum(sheet) {
		sum = decimal(sheet.Sum)
	}
	if sheet.Result != nil {
		result = decimal(*sheet.Result)
	}
	row = append(row, strconv.FormatInt(sheet.Number, 10), asText(sheet.ID), asText(sheet.Name), string(sheet.Status),
		sum, sheet.Total, result, asText(notes(sheet)))
	for _, field := range t.fields {
		row = append(row, t.value(sheet, field))
	}
	return append(row, asText(sheet.Whence()))
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

var (
	// A spreadsheet shows these numbers just as they are written.
	harmlessNumber = regexp.MustCompile(`^(?:0|[1-9]\d{0,10})$`)
	// It would make a number, a date, a time or a truth value of these.
	converted = regexp.MustCompile(`(?i)^(?:[(.$₹]?\d[\d\s.,:/e+%)-]*(?:[ap]m?)?|true|false|` +
		`[\d/ -]*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[/ -]*\d[\d/ -]*|\d+[/ -]*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)$`)
	// Where a spreadsheet parts columns at semicolons, what follows one starts a cell.
	formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([\s"]*[=+@-])`)
)

// asText keeps a spreadsheet from changing text. An apostrophe disarms a formula. A leading tab keeps
// 007 from becoming 7, shows as nothing, and is gone once a program trims the field.
func asText(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if strings.ContainsAny(text, "=+@-") {
		text = formulaStart.ReplaceAllString(text, "$1'$2")
	}
	if !harmlessNumber.MatchString(text) && converted.MatchString(text) {
		return "\t" + text
	}
	return text
}
