// Package dataset reads collections of labelled glyphs: a folder of sheets with a labels.tsv.
package dataset

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/draw"
	_ "image/jpeg" // sheets may be photos
	_ "image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// LabelsFile names the table in a collection's folder.
const LabelsFile = "labels.tsv"

const largestSheet = 64 << 20 // pixels

// Row is one labelled glyph.
type Row struct {
	Sheet  string
	Box    image.Rectangle
	Text   string
	Writer string // empty if unknown
	Split  string // "train" or "test"
	Line   int    // in the table

	Picture *image.Gray // set by Load; shares its sheet's pixels
}

// Load returns the rows of one split, with their pictures.
func Load(folder, split string) ([]Row, error) {
	path := filepath.Join(folder, LabelsFile)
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
		sheet, ok := sheets[row.Sheet]
		if !ok {
			if sheet, err = loadSheet(filepath.Join(folder, row.Sheet)); err != nil {
				return nil, fmt.Errorf("%s: line %d: %w", path, row.Line, err)
			}
			sheets[row.Sheet] = sheet
		}
		if !row.Box.In(sheet.Rect) {
			return nil, fmt.Errorf("%s: line %d: the box %v lies outside %s", path, row.Line, row.Box, row.Sheet)
		}
		rows[i].Picture = sheet.SubImage(row.Box).(*image.Gray)
	}
	return rows, nil
}

// Parse reads a table of glyphs, in UTF-8 or, with a byte-order mark, UTF-16.
func Parse(table io.Reader) (rows []Row, err error) {
	err = ReadTable(table, []string{"image", "x", "y", "w", "h", "text", "split"}, func(line int, cell func(string) string) error {
		row, err := parseRow(cell)
		row.Line = line
		rows = append(rows, row)
		return err
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

func parseRow(cell func(column string) string) (Row, error) {
	var box [4]int
	for i, name := range []string{"x", "y", "w", "h"} {
		value, err := strconv.ParseUint(cell(name), 10, 24)
		if err != nil {
			return Row{}, fmt.Errorf("%s is %q, not a whole number of pixels", name, cell(name))
		}
		box[i] = int(value)
	}
	row := Row{
		Sheet: cell("image"), Box: image.Rect(box[0], box[1], box[0]+box[2], box[1]+box[3]),
		Text: norm.NFC.String(cell("text")), Writer: cell("writer"), Split: strings.ToLower(cell("split")),
	}
	switch {
	case row.Box.Empty():
		return Row{}, errors.New("the box has no width or no height")
	case row.Split != "train" && row.Split != "test":
		return Row{}, fmt.Errorf("split is %q, not train or test", cell("split"))
	}
	return row, nil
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
	if gray, ok := picture.(*image.Gray); ok {
		return gray, nil
	}
	gray := image.NewGray(picture.Bounds())
	draw.Draw(gray, gray.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(gray, gray.Rect, picture, gray.Rect.Min, draw.Over)
	return gray, nil
}
