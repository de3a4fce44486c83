package workbook

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"vachak/firmware/internal/exam"
)

// calculated is a formula with its value, for viewers that do not calculate.
type calculated struct {
	formula string
	value   float64
}

// rowWriter writes the rows of one tab as SpreadsheetML.
type rowWriter struct {
	out       io.Writer
	rowStyles map[exam.Status]rowStyle
	count     int // with the headings

	row bytes.Buffer
}

// add takes numbers, calculated cells, nil for an empty one, and strings, which stay text whatever they look like.
func (r *rowWriter) add(status exam.Status, cells ...any) error {
	r.count++
	if r.count > excelize.TotalRows {
		return excelize.ErrMaxRows
	}
	rowStyle := r.rowStyles[status]
	if rowStyle.number == 0 {
		fmt.Fprintf(&r.row, `<row r="%d">`, r.count)
	} else {
		fmt.Fprintf(&r.row, `<row r="%d" s="%d" customFormat="1">`, r.count, rowStyle.number)
	}
	for i, value := range cells {
		if value == nil || value == "" {
			continue
		}
		name, err := excelize.CoordinatesToCellName(i+1, r.count)
		if err != nil {
			return err
		}
		r.cell(name, rowStyle, value)
	}
	r.row.WriteString("</row>")
	_, err := r.row.WriteTo(r.out)
	return err
}

func (r *rowWriter) cell(name string, rowStyle rowStyle, value any) {
	switch value := value.(type) {
	case string:
		fmt.Fprintf(&r.row, `<c r="%s" s="%d" t="inlineStr"><is><t xml:space="preserve">`, name, rowStyle.text)
		r.escape(cellText(value))
		r.row.WriteString("</t></is></c>")
	case calculated:
		fmt.Fprintf(&r.row, `<c r="%s" s="%d"><f>`, name, rowStyle.number)
		r.escape(value.formula)
		fmt.Fprintf(&r.row, "</f><v>%v</v></c>", value.value)
	default:
		fmt.Fprintf(&r.row, `<c r="%s" s="%d"><v>%v</v></c>`, name, rowStyle.number, value)
	}
}

// escape also replaces what XML cannot hold with U+FFFD.
func (r *rowWriter) escape(text string) { _ = xml.EscapeText(&r.row, []byte(text)) } // a buffer cannot fail

// cellText cuts text that no cell could hold, and keeps a spreadsheet from reading _x0041_ as the letter A.
func cellText(text string) string {
	if len(text) > excelize.TotalCellChars {
		text = strings.ToValidUTF8(text[:excelize.TotalCellChars], "")
	}
	return strings.ReplaceAll(text, "_x", "_x005F_x")
}
