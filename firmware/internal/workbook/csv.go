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
	if _, err := io.WriteString(w, byteOrderMark); err != nil {
		return err
	}
	t, out := newTable(report), csv.NewWriter(w)
	out.UseCRLF = true
	row := []string{"sheet", "id", "name", "status", "sum", "written_total", "result", "notes"}
	for _, field := range t.fields {
		row = append(row, asText(field.Name))
	}
	err := out.Write(append(row, "source"))
	for i := 0; i < len(t.sheets) && err == nil; i++ {
		sheet, sum, result := &t.sheets[i], "", ""
		if hasSum(sheet) {
			sum = decimal(sheet.Sum)
		}
		if sheet.Result != nil {
			result = decimal(*sheet.Result)
		}
		row = append(row[:0], strconv.FormatInt(sheet.Number, 10), asText(sheet.ID), asText(sheet.Name), string(sheet.Status),
			sum, sheet.Total, result, asText(notes(sheet)))
		for _, field := range t.fields {
			row = append(row, t.value(sheet, field))
		}
		err = out.Write(append(row, asText(sheet.Whence())))
	}
	if out.Flush(); err != nil {
		return err
	}
	return out.Error()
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
