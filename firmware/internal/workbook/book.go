package workbook

import (
	"errors"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"vachak/firmware/internal/exam"
)

// book is a workbook being written. It keeps its first error, so that each step need not be checked.
type book struct {
	file    *excelize.File
	heading int
	looks   map[exam.Status]look
	pages   int
	err     error
}

// look is the styles of a row's cells.
type look struct{ number, text int }

const (
	plainRow   = exam.Accepted
	textFormat = 49 // "@"
)

func newBook() *book {
	b := &book{file: excelize.NewFile(), looks: map[exam.Status]look{}}
	style := func(style excelize.Style) int {
		id, err := b.file.NewStyle(&style)
		b.note(err)
		return id
	}
	b.heading = style(excelize.Style{Font: &excelize.Font{Bold: true}, NumFmt: textFormat})
	b.looks[plainRow] = look{text: style(excelize.Style{NumFmt: textFormat})}
	for status, colour := range map[exam.Status]string{exam.Review: "FFC7CE", exam.Settled: "FFEB9C"} {
		fill := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
		b.looks[status] = look{style(excelize.Style{Fill: fill}), style(excelize.Style{Fill: fill, NumFmt: textFormat})}
	}
	return b
}

func (b *book) note(err error) {
	if b.err == nil {
		b.err = err
	}
}

type column struct {
	heading string
	width   float64 // letters
}

// page is one sheet of the workbook, written a row at a time.
type page struct {
	*book
	stream *excelize.StreamWriter
	rows   int
}

func (b *book) newPage(name string, columns ...column) *page {
	p := &page{book: b, rows: 1}
	var err error
	if b.pages++; b.pages == 1 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else {
		_, err = b.file.NewSheet(name)
	}
	b.note(err)
	p.stream, err = b.file.NewStreamWriter(name)
	if b.note(err); b.err != nil {
		return p
	}
	headings := make([]any, len(columns))
	for i, column := range columns {
		headings[i] = excelize.Cell{StyleID: b.heading, Value: column.heading}
		b.note(p.stream.SetColWidth(i+1, i+1, min(column.width, excelize.MaxColumnWidth)))
	}
	frozen := &excelize.Panes{Freeze: true, XSplit: 2, YSplit: 1, TopLeftCell: "C2", ActivePane: "bottomRight"}
	b.note(errors.Join(p.stream.SetPanes(frozen), p.stream.SetRow("A1", headings)))
	return p
}

// add writes each string as text, whatever it looks like.
func (p *page) add(status exam.Status, cells ...any) {
	if p.rows++; p.err != nil {
		return
	}
	look := p.looks[status]
	for i, value := range cells {
		switch value := value.(type) {
		case string:
			if cells[i] = nil; value != "" {
				cells[i] = excelize.Cell{StyleID: look.text, Value: strings.ToValidUTF8(value, "\uFFFD")}
			}
		case excelize.Cell:
			value.StyleID = look.number
			cells[i] = value
		}
	}
	p.note(p.stream.SetRow("A"+strconv.Itoa(p.rows), cells, excelize.RowOpts{StyleID: look.number}))
}

func (p *page) end() {
	if p.err == nil {
		p.note(p.stream.Flush())
	}
}
