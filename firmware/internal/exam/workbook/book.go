package workbook

// Excelize makes the workbook with its styles and headings, and the rows are put in as it is copied
// out. Its own stream writer would hold them in memory or in /tmp, which on a Pi may be memory too,
// or on the very disk that is full.

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/xuri/excelize/v2"

	"vachak/firmware/internal/exam"
)

const (
	plainRow   = exam.Accepted
	textFormat = 49 // "@"
	endOfRows  = "</sheetData>"
)

// tab is one worksheet. It is not called a sheet, which here is a scanned cover.
type tab struct {
	name    string
	columns []column
	fill    func(*rowWriter) error
}

type column struct {
	heading string
	width   float64 // letters
}

// rowStyle is the styles of a row's cells.
type rowStyle struct{ number, text int }

// writeBook fills the tabs in their order.
func writeBook(w io.Writer, title string, tabs []tab) error {
	empty, rowStyles, err := emptyBook(title, tabs)
	if err != nil {
		return err
	}
	var tabParts []string
	for i := range tabs {
		tabParts = append(tabParts, fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1))
	}
	out := zip.NewWriter(w)
	for _, part := range empty.File {
		if slices.Contains(tabParts, part.Name) {
			continue
		}
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	for i, t := range tabs {
		if err := t.write(out, empty, tabParts[i], rowStyles); err != nil {
			return err
		}
	}
	return out.Close()
}

func (t tab) write(out *zip.Writer, empty *zip.Reader, part string, rowStyles map[exam.Status]rowStyle) error {
	frame, err := fs.ReadFile(empty, part)
	if err != nil {
		return err
	}
	end := bytes.LastIndex(frame, []byte(endOfRows))
	if end < 0 {
		return fmt.Errorf("the tab %s has no place for rows", t.name)
	}
	w, err := out.Create(part)
	if err == nil {
		_, err = w.Write(frame[:end])
	}
	if err == nil {
		err = t.fill(&rowWriter{out: w, rowStyles: rowStyles, count: 1})
	}
	if err == nil {
		_, err = w.Write(frame[end:])
	}
	return err
}

func emptyBook(title string, tabs []tab) (*zip.Reader, map[exam.Status]rowStyle, error) {
	file := excelize.NewFile()
	defer file.Close()
	failed := file.SetDocProps(&excelize.DocProperties{Title: title, Creator: "Vachak"})
	style := func(style excelize.Style) int {
		id, err := file.NewStyle(&style)
		failed = errors.Join(failed, err)
		return id
	}
	heading := style(excelize.Style{Font: &excelize.Font{Bold: true}, NumFmt: textFormat})
	rowStyles := map[exam.Status]rowStyle{plainRow: {text: style(excelize.Style{NumFmt: textFormat})}}
	for status, colour := range map[exam.Status]string{exam.Review: "FFC7CE", exam.Settled: "FFEB9C"} {
		fill := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
		rowStyles[status] = rowStyle{style(excelize.Style{Fill: fill}), style(excelize.Style{Fill: fill, NumFmt: textFormat})}
	}
	failed = errors.Join(failed, file.SetSheetName(file.GetSheetName(0), tabs[0].name))
	for _, t := range tabs {
		failed = errors.Join(failed, t.addHeadings(file, heading))
	}
	packed, err := file.WriteToBuffer()
	if err = errors.Join(failed, err); err != nil {
		return nil, nil, err
	}
	empty, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	return empty, rowStyles, err
}

func (t tab) addHeadings(file *excelize.File, style int) error {
	if _, err := file.NewSheet(t.name); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	headings := make([]any, len(t.columns))
	for i, column := range t.columns {
		headings[i] = excelize.Cell{StyleID: style, Value: column.heading}
		if err := stream.SetColWidth(i+1, i+1, min(column.width, excelize.MaxColumnWidth)); err != nil {
			return err
		}
	}
	frozen := &excelize.Panes{Freeze: true, XSplit: 2, YSplit: 1, TopLeftCell: "C2", ActivePane: "bottomRight"}
	return errors.Join(stream.SetPanes(frozen), stream.SetRow("A1", headings), stream.Flush())
}
