package covers

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"

	"vachak/pipeline/marks"
)

// limits are the flags that make a measurement fail.
type limits struct {
	MinFound    float64 `placeholder:"PERCENT" help:"Fail if the table is found on fewer photos."`
	MinCells    float64 `placeholder:"PERCENT" help:"Fail if fewer written single-mark cells are right."`
	MinAccepted float64 `placeholder:"PERCENT" help:"Fail if fewer of the sound sheets are accepted."`
	MaxWrong    int     `default:"-1" placeholder:"N" help:"Fail if more sheets are wrongly accepted."`
	MaxSwapped  int     `default:"-1" placeholder:"N" help:"Fail if more are wrongly accepted with another sheet's total."`
}

func (l limits) hold(t *tally) error {
	return errors.Join(floor("table found", t.found, l.MinFound), floor("cells right", t.marks, l.MinCells),
		floor("sheets accepted", t.accepted, l.MinAccepted),
		ceiling("wrongly accepted", t.wrong, l.MaxWrong), ceiling("wrongly accepted with totals swapped", t.swapped, l.MaxSwapped))
}

type scoreCommand struct {
	NoForm bool   `help:"Read without the folder's form."`
	Quiet  bool   `help:"Do not list the failures."`
	Dump   string `placeholder:"DIR" help:"Write the picture of each misread cell into this folder."`
	limits
	Folder string `arg:"" help:"Photos, with form.toml and labels.jsonl."`
}

func (c *scoreCommand) Run() error {
	reader, err := marks.NewReader(filepath.Join(c.Folder, formFile))
	if err != nil {
		return err
	}
	form := reader.Form()
	if c.NoForm {
		if reader, err = marks.NewFormlessReader(form.Numerals); err != nil {
			return err
		}
	}
	sheets, err := readAll(reader, c.Folder)
	if err != nil {
		return err
	}
	for i := range sheets {
		sheets[i].rename(form)
	}
	t := count(sheets)
	if !c.Quiet {
		fmt.Println(strings.Join(t.notes, "\n"))
	}
	fmt.Print(t)
	return errors.Join(c.dump(t.misread), c.hold(t))
}

func readAll(reader *marks.Reader, folder string) (sheets []scored, err error) {
	labels, err := readLabels(folder)
	if err != nil {
		return nil, err
	}
	for _, truth := range labels {
		s := scored{label: truth}
		if s.sheet, err = read(reader, filepath.Join(folder, s.File)); err != nil {
			return nil, fmt.Errorf("%s: %w", s.File, err)
		}
		sheets = append(sheets, s)
	}
	return sheets, nil
}

func read(reader *marks.Reader, path string) (marks.Sheet, error) {
	photo, err := firstPage(path)
	if err != nil {
		return marks.Sheet{}, err
	}
	return reader.Read(context.Background(), photo)
}

func floor(name string, r ratio, least float64) error {
	if r.percent() < least {
		return fmt.Errorf("%s: %v is under the floor of %g%%", name, r, least)
	}
	return nil
}

func ceiling(name string, got ratio, most int) error {
	if most >= 0 && got.hits > most {
		return fmt.Errorf("%s: %v, and at most %d may be", name, got, most)
	}
	return nil
}

func (c *scoreCommand) dump(misread map[string]marks.Cell) error {
	for name, cell := range misread {
		if c.Dump == "" || cell.Picture == nil {
			continue
		}
		var file bytes.Buffer
		path := filepath.Join(c.Dump, filepath.Base(name)+".png")
		if err := errors.Join(os.MkdirAll(c.Dump, 0o755), png.Encode(&file, cell.Picture), os.WriteFile(path, file.Bytes(), 0o644)); err != nil {
			return err
		}
	}
	return nil
}
