package grid

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"vachak/pipeline/durable"
	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/internal/support/dirlock"
	"vachak/pipeline/profile"
)

const (
	labelsFile   = "labels.tsv"
	largestTable = 64 << 20 // bytes
	tileColumns  = 10
)

var columns = []string{"image", "x", "y", "w", "h", "text", "writer", "split"}

// SaveTo adds the examples to the data set in a folder, which is made if need be: a picture of them
// all, and a row of labels.tsv for each. Split is train or test. A photo that is there already is refused.
func (f Filled) SaveTo(dir, writer, split string) error {
	if split != "train" && split != "test" {
		return fmt.Errorf("split is %q, not train or test", split)
	}
	if err := profile.CheckName(writer); err != nil {
		return err
	}
	picture, boxes, err := f.tiled()
	if err != nil {
		return err
	}
	name := fmt.Sprintf("grid-%.6x.png", sha256.Sum256(picture))
	return dirlock.Change(dir, func() error {
		path := filepath.Join(dir, labelsFile)
		table, header, err := readTable(path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if bytes.Contains(table, []byte(name)) {
			return fmt.Errorf("%s has this photo already, as %s", path, name)
		}
		for i, box := range boxes {
			values := map[string]any{"image": name, "x": box.Min.X, "y": box.Min.Y, "w": box.Dx(), "h": box.Dy(),
				"text": f.Examples[i].Text, "writer": strings.Join(strings.Fields(writer), " "), "split": split}
			cells := make([]string, len(header))
			for k, column := range header {
				cells[k] = fmt.Sprint(cmp.Or(values[column], any("")))
			}
			table = fmt.Appendln(table, strings.Join(cells, "\t"))
		}
		// The table goes last, so that it never names a picture that is not there.
		if err := durable.WriteFile(filepath.Join(dir, name), picture, 0o666); err != nil {
			return err
		}
		return durable.WriteFile(path, table, 0o666)
	})
}

// tiled returns a PNG of all the cells, and where each is.
func (f Filled) tiled() (file []byte, boxes []image.Rectangle, err error) {
	var pitch image.Point
	for _, example := range f.Examples {
		pitch = image.Pt(max(pitch.X, example.Cell.Dx()), max(pitch.Y, example.Cell.Dy()))
	}
	tiles := convert.WhiteGray(image.Rect(0, 0, pitch.X*tileColumns, pitch.Y*((len(f.Examples)+tileColumns-1)/tileColumns)))
	for i, example := range f.Examples {
		picture, _, err := image.Decode(bytes.NewReader(example.Picture))
		if err != nil {
			return nil, nil, err
		}
		cell := convert.WidestChannel(taught.Crop(picture, example.Cell))
		boxes = append(boxes, cell.Rect.Add(image.Pt(i%tileColumns*pitch.X, i/tileColumns*pitch.Y)))
		draw.Draw(tiles, boxes[i], cell, image.Point{}, draw.Src)
	}
	var encoded bytes.Buffer
	err = png.Encode(&encoded, tiles)
	return encoded.Bytes(), boxes, err
}

// readTable returns a table as UTF-8 that ends in a line end, with its columns in their own order.
func readTable(path string) (table []byte, header []string, err error) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return []byte(strings.Join(columns, "\t") + "\n"), columns, nil
	} else if err == nil && info.Size() > largestTable {
		return nil, nil, fmt.Errorf("it is larger than %d MB", largestTable>>20)
	}
	if table, err = os.ReadFile(path); err == nil {
		table, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), table)
	}
	if err != nil {
		return nil, nil, err
	}
	text := strings.Trim(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(table)), "\n")
	first, _, _ := strings.Cut(text, "\n")
	for column := range strings.SplitSeq(strings.ToLower(first), "\t") {
		header = append(header, strings.Trim(column, ` "`))
	}
	for _, column := range columns {
		if !slices.Contains(header, column) {
			return nil, nil, fmt.Errorf("its header has no %q column, so choose another folder", column)
		}
	}
	return []byte(text + "\n"), header, nil
}
