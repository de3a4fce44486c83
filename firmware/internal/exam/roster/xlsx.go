package roster

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const mostUnzipped = 8 * MaxBytes // bytes, so that a zip bomb is refused

func workbookTables(data []byte) (tables []table, err error) {
	// The library indexes by what the file says.
	defer func() {
		if cause := recover(); cause != nil {
			tables, err = nil, fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: mostUnzipped, UnzipXMLSizeLimit: mostUnzipped})
	if err != nil {
		return nil, fmt.Errorf("this is not an xlsx workbook that can be read (%w): save it again as xlsx or CSV", err)
	}
	defer book.Close()
	if book.SheetCount == 0 {
		return nil, errors.New("this is not an xlsx workbook: save it as xlsx or CSV")
	}
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		t, err := sheetTable(book, name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		tables = append(tables, t)
	}
	return tables, nil
}

// sheetTable reads each row twice, as stored and as shown: a number's format may hold its leading zeros.
func sheetTable(book *excelize.File, name string) (table, error) {
	t := table{name: name}
	stored, err := book.Rows(name)
	if err != nil {
		return t, err
	}
	defer stored.Close()
	shown, err := book.Rows(name)
	if err != nil {
		return t, err
	}
	defer shown.Close()
	var asked [mostColumns]bool
	for number := 1; stored.Next() && shown.Next(); number++ {
		values, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		cells, errShown := shown.Columns()
		for i := range min(len(cells), len(values), mostColumns) {
			cells[i] = cellText(values[i], cells[i])
			// Asking for a cell's type is slow, so the first of its kind speaks for the column.
			if rounded.MatchString(cells[i]) && !asked[i] {
				asked[i] = true
				if !isText(book, name, i+1, number) {
					cells[i] = fmt.Sprintf("%c.%sE+%d", cells[i][0], cells[i][1:6], len(cells[i])-1)
				}
			}
		}
		if err := errors.Join(errStored, errShown, t.add(number, cells)); err != nil {
			return t, err
		}
	}
	return t, errors.Join(stored.Error(), shown.Error())
}

var (
	plainNumber = regexp.MustCompile(`^[\d,.]+(?:E\+\d+)?$`)
	rounded     = regexp.MustCompile(`^[1-9]\d{14}0+$`) // a spreadsheet keeps 15 digits of a number
)

func isText(book *excelize.File, sheet string, column, row int) bool {
	cell, _ := excelize.CoordinatesToCellName(column, row)
	kind, err := book.GetCellType(sheet, cell)
	return err == nil && kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset
}

func cellText(stored, shown string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || stored == shown || !plainNumber.MatchString(shown) {
		return shown
	}
	if digits := strconv.FormatFloat(value, 'f', -1, 64); strings.TrimLeft(shown, "0") != digits {
		return digits
	}
	return shown
}
