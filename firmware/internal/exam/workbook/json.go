package workbook

import (
	"bytes"
	"encoding/json"
	"io"

	"vachak/firmware/internal/exam"
)

const jsonVersion = 1

// writeJSON writes one object on one line, a sheet at a time.
func writeJSON(w io.Writer, report exam.Report) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	put := func(before string, value any, dropped string) error {
		text.WriteString(before)
		if err := encoder.Encode(value); err != nil {
			return err
		}
		text.Truncate(text.Len() - len(dropped))
		_, err := text.WriteTo(w)
		return err
	}
	head := map[string]any{"version": jsonVersion, "exam": report.Name, "form": report.Form, "history": report.History, "missing": report.Missing}
	if err := put("", head, "}\n"); err != nil {
		return err
	}
	text.WriteString(`,"sheets":[`)
	separator := ""
	err := report.EachSheet(func(sheet *exam.Summary) error {
		defer func() { separator = "," }()
		return put(separator, sheet, "\n")
	})
	if err == nil {
		text.WriteString("]}\n")
		_, err = text.WriteTo(w)
	}
	return err
}
