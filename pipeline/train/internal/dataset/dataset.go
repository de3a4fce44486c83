// Package dataset reads collections of labelled glyphs: pictures with a labels.tsv, or a folder for each class.
package dataset

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // sheets may be photos
	_ "image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"vachak/pipeline/internal/imaging/convert"

	"golang.org/x/text/unicode/norm"
)

// LabelsFile names the table in a collection's folder.
const LabelsFile = "labels.tsv"

const largestSheet = 64 << 20 // pixels

// Row is one labelled glyph.
type Row struct {
	File   string
	Box    image.Rectangle // empty for the whole picture
	Text   string
	Writer string // empty if unknown
	Split  string // "train" or "test"
	Line   int    // in the table

	Picture *image.Gray // set by Load; shares its sheet's pixels
}

// Load returns the rows of one split, with their pictures.
func Load(folder, split string) ([]Row, error) {
	return loadTable(filepath.Join(folder, LabelsFile), split)
}

func loadTable(path, split string) ([]Row, error) {
	folder := filepath.Dir(path)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := Parse(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	rows = slices.DeleteFunc(rows, func(row Row) bool { return row.Split != split })
	sheets := map[string]*image.Gray{}
	for i, row := range rows {
		if row.Box.Empty() {
			if rows[i].Picture, err = loadWhole(filepath.Join(folder, row.File)); err != nil {
				return nil, fmt.Errorf("%s: line %d: %w", path, row.Line, err)
			}
			continue
		}
		sheet, ok := sheets[row.File]
		if !ok {
			if sheet, err = loadSheet(filepath.Join(folder, row.File)); err != nil {
				return nil, fmt.Errorf("%s: line %d: %w", path, row.Line, err)
			}
			sheets[row.File] = sheet
		}
		if !row.Box.In(sheet.Rect) {
			return nil, fmt.Errorf("%s: line %d: the box %v lies outside %s", path, row.Line, row.Box, row.File)
		}
		rows[i].Picture = sheet.SubImage(row.Box).(*image.Gray)
	}
	return rows, nil
}

// Parse reads a table of glyphs, in UTF-8 or, with a byte-order mark, UTF-16. In a table with no
// boxes each picture is one glyph, and in one with no splits every row is for training.
func Parse(table io.Reader) (rows []Row, err error) {
	err = ReadTable(table, []string{"image", "text"}, func(line int, cell func(string) string) error {
		row, err := parseRow(cell)
		row.Line = line
		rows = append(rows, row)
		switch first := rows[0]; {
		case err != nil:
			return err
		case (row.Split == "") != (first.Split == ""):
			return fmt.Errorf("only one of this line and line %d has a split: give every row train or test", first.Line)
		case row.Box.Empty() != first.Box.Empty():
			return fmt.Errorf("only one of this line and line %d has a box: give every row x, y, w and h", first.Line)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := range rows {
		rows[i].Split = cmp.Or(rows[i].Split, "train")
	}
	return rows, nil
}

func parseRow(cell func(column string) string) (row Row, err error) {
	row = Row{
		File: strings.ReplaceAll(cell("image"), `\`, "/"),
		Text: norm.NFC.String(cell("text")), Writer: norm.NFC.String(cell("writer")), Split: strings.ToLower(cell("split")),
	}
	if row.Split != "" && row.Split != "train" && row.Split != "test" {
		return Row{}, fmt.Errorf("split is %q, not train or test", cell("split"))
	}
	if cell("x")+cell("y")+cell("w")+cell("h") != "" {
		row.Box, err = parseBox(cell)
	}
	return row, err
}

func parseBox(cell func(column string) string) (image.Rectangle, error) {
	var box [4]int
	for i, name := range []string{"x", "y", "w", "h"} {
		// A script that held the box as floats writes 12.0.
		value, err := strconv.ParseUint(strings.TrimSuffix(cell(name), ".0"), 10, 24)
		if err != nil {
			return image.Rectangle{}, fmt.Errorf("%s is %q, not a whole number of pixels", name, cell(name))
		}
		box[i] = int(value)
	}
	if box[2] == 0 || box[3] == 0 {
		return image.Rectangle{}, errors.New("the box has no width or no height")
	}
	return image.Rect(box[0], box[1], box[0]+box[2], box[1]+box[3]), nil
}

func loadSheet(path string) (*image.Gray, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	header, _, err := image.DecodeConfig(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if header.Width*header.Height > largestSheet {
		return nil, fmt.Errorf("%s is larger than %d megapixels", path, largestSheet>>20)
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	picture, _, err := image.Decode(bufio.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return convert.Luma(picture), nil
}
