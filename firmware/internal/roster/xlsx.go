package roster

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	mostUnzipped = 8 * MaxBytes
	exactBelow   = 1e15 // a spreadsheet keeps 15 digits
)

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
	for number := 1; stored.Next() && shown.Next(); number++ {
		values, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		cells, errShown := shown.Columns()
		for i := range min(len(cells), len(values), mostColumns) {
			cells[i] = cellText(values[i], cells[i])
		}
		if err := errors.Join(errStored, errShown, t.add(number, cells)); err != nil {
			return t, err
		}
	}
	return t, errors.Join(stored.Error(), shown.Error())
}

var plainNumber = regexp.MustCompile(`^[\d,.]+(?:E\+\d+)?$`)

func cellText(stored, shown string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || stored == shown || !plainNumber.MatchString(shown) {
		return shown
	}
	if math.Abs(value) >= exactBelow {
		return strconv.FormatFloat(value, 'E', 5, 64)
	}
	if digits := strconv.FormatFloat(value, 'f', -1, 64); strings.TrimLeft(shown, "0") != digits {
		return digits
	}
	return shown
}
