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

// page is one sheet of the workbook.
type page struct {
	name    string
	columns []column
	fill    func(*rowWriter) error
}

type column struct {
	heading string
	width   float64 // letters
}

// look is the styles of a row's cells.
type look struct{ number, text int }

// writeBook fills the pages in their order.
func writeBook(w io.Writer, title string, pages []page) error {
	empty, looks, err := emptyBook(title, pages)
	if err != nil {
		return err
	}
	var pageParts []string
	for i := range pages {
		pageParts = append(pageParts, fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1))
	}
	out := zip.NewWriter(w)
	for _, part := range empty.File {
		if slices.Contains(pageParts, part.Name) {
			continue
		}
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	for i, p := range pages {
		if err := p.write(out, empty, pageParts[i], looks); err != nil {
			return err
		}
	}
	return out.Close()
}

func (p page) write(out *zip.Writer, empty *zip.Reader, part string, looks map[exam.Status]look) error {
	frame, err := fs.ReadFile(empty, part)
	if err != nil {
		return err
	}
	end := bytes.LastIndex(frame, []byte(endOfRows))
	if end < 0 {
		return fmt.Errorf("the page %s has no place for rows", p.name)
	}
	w, err := out.Create(part)
	if err == nil {
		_, err = w.Write(frame[:end])
	}
	if err == nil {
		err = p.fill(&rowWriter{out: w, looks: looks, count: 1})
	}
	if err == nil {
		_, err = w.Write(frame[end:])
	}
	return err
}

func emptyBook(title string, pages []page) (*zip.Reader, map[exam.Status]look, error) {
	file := excelize.NewFile()
	defer file.Close()
	failed := file.SetDocProps(&excelize.DocProperties{Title: title, Creator: "Vachak"})
	style := func(style excelize.Style) int {
		id, err := file.NewStyle(&style)
		failed = errors.Join(failed, err)
		return id
	}
	heading := style(excelize.Style{Font: &excelize.Font{Bold: true}, NumFmt: textFormat})
	looks := map[exam.Status]look{plainRow: {text: style(excelize.Style{NumFmt: textFormat})}}
	for status, colour := range map[exam.Status]string{exam.Review: "FFC7CE", exam.Settled: "FFEB9C"} {
		fill := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
		looks[status] = look{style(excelize.Style{Fill: fill}), style(excelize.Style{Fill: fill, NumFmt: textFormat})}
	}
	failed = errors.Join(failed, file.SetSheetName(file.GetSheetName(0), pages[0].name))
	for _, p := range pages {
		failed = errors.Join(failed, p.addHeadings(file, heading))
	}
	packed, err := file.WriteToBuffer()
	if err = errors.Join(failed, err); err != nil {
		return nil, nil, err
	}
	empty, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	return empty, looks, err
}

func (p page) addHeadings(file *excelize.File, style int) error {
	if _, err := file.NewSheet(p.name); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(p.name)
	if err != nil {
		return err
	}
	headings := make([]any, len(p.columns))
	for i, column := range p.columns {
		headings[i] = excelize.Cell{StyleID: style, Value: column.heading}
		if err := stream.SetColWidth(i+1, i+1, min(column.width, excelize.MaxColumnWidth)); err != nil {
			return err
		}
	}
	frozen := &excelize.Panes{Freeze: true, XSplit: 2, YSplit: 1, TopLeftCell: "C2", ActivePane: "bottomRight"}
	return errors.Join(stream.SetPanes(frozen), stream.SetRow("A1", headings), stream.Flush())
}
