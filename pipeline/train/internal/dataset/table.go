package dataset

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const largestTable = 64 << 20 // bytes

// ReadTable hands each row of a labels table to visit. The header must name the needed columns.
func ReadTable(table io.Reader, needed []string, visit func(line int, cell func(column string) string) error) error {
	text, err := io.ReadAll(transform.NewReader(io.LimitReader(table, largestTable), unicode.BOMOverride(unicode.UTF8.NewDecoder())))
	if err != nil {
		return err
	}
	if more, _ := table.Read(make([]byte, 1)); more > 0 {
		return fmt.Errorf("the table is larger than %d MB", largestTable>>20)
	}
	var header []string
	for index, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		cells := strings.Split(line, "\t")
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(strings.Trim(strings.TrimSpace(cell), `"`))
		}
		cell := func(column string) string {
			if i := slices.Index(header, column); i >= 0 && i < len(cells) {
				return cells[i]
			}
			return ""
		}
		switch {
		case header == nil:
			header, err = readHeader(cells, needed)
		case strings.ContainsRune(cell("text"), '\uFFFD'):
			err = errors.New("the text is not Unicode: save the table as UTF-8")
		default:
			err = visit(index+1, cell)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", index+1, err)
		}
	}
	if header == nil {
		return errors.New("the table is empty")
	}
	return nil
}

func readHeader(cells, needed []string) ([]string, error) {
	header := strings.Split(strings.ToLower(strings.Join(cells, "\t")), "\t")
	for _, name := range needed {
		if !slices.Contains(header, name) {
			return nil, fmt.Errorf("the header has no %q column; columns are parted by tabs", name)
		}
	}
	return header, nil
}
