package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"vachak/pipeline"
	"vachak/pipeline/marks"
)

// FormFile is a form to be made. Its blank and its other files go beside it.
type FormFile struct {
	Path     string
	Numerals string // that examiners write
	RoundUp  bool   // a total may be the sum rounded up
	Replace  bool   // files that exist
}

// FromDesign makes the form together with a cover to print.
func (f FormFile) FromDesign(design marks.Design, std Streams) error {
	cover, err := design.Print()
	if err != nil {
		return err
	}
	return f.save(std, cover.Form, cover.Blank, map[string][]byte{".pdf": cover.PDF})
}

// FromPhoto makes the form from a picture of an unfilled cover, and lists its cells. An empty name is the file's.
func (f FormFile) FromPhoto(ctx context.Context, photoPath, name string, std Streams) error {
	draft, err := f.draft(ctx, photoPath, std)
	if err != nil {
		return fmt.Errorf("%s: %w", photoPath, err)
	}
	draft.Form.Name = cmp.Or(name, strings.TrimSuffix(filepath.Base(f.Path), filepath.Ext(f.Path)))
	var numbered bytes.Buffer
	if err := png.Encode(&numbered, draft.Numbered()); err != nil {
		return err
	}
	if err := f.save(std, draft.Form, draft.Blank, map[string][]byte{"-cells.png": numbered.Bytes()}); err != nil {
		return err
	}
	fmt.Fprintln(std.Log, "The roles are guesses: check them in the picture of the cells, and add any maxima to the form file.")
	if !slices.ContainsFunc(draft.Form.Fields, func(f marks.Field) bool { return f.Role == marks.RoleTotal }) {
		fmt.Fprintln(std.Log, `No total was found. Give one cell the role "total", or no sheet will be accepted.`)
	}
	return listCells(draft, std.Out)
}

func listCells(draft *marks.Draft, out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "cell\tbox\tname\trole")
	for i, box := range draft.Cells {
		var field marks.Field
		middle := image.Pt(box[0]+box[2], box[1]+box[3]).Div(2)
		for _, f := range draft.Form.Fields {
			if middle.In(image.Rect(f.Box[0], f.Box[1], f.Box[2], f.Box[3])) {
				field = f
			}
		}
		fmt.Fprintf(table, "%d\t[%d, %d, %d, %d]\t%s\t%s\n", i+1, box[0], box[1], box[2], box[3], field.Name, field.Role)
	}
	return table.Flush()
}

func (f FormFile) draft(ctx context.Context, photoPath string, std Streams) (*marks.Draft, error) {
	document, err := pipeline.Open(photoPath)
	if err != nil {
		return nil, err
	}
	if document.Len() > 1 {
		fmt.Fprintf(std.Log, "Using the first of the %d pages.\n", document.Len())
	}
	photo, err := document.Page(ctx, 0)
	if err != nil {
		return nil, err
	}
	reader, err := marks.NewFormlessReader(f.Numerals)
	if err != nil {
		return nil, err
	}
	return reader.FindCells(photo)
}

func (f FormFile) save(std Streams, form *marks.Form, blank image.Image, beside map[string][]byte) error {
	form.Numerals = f.Numerals
	if f.RoundUp {
		form.Rounding = "up"
	}
	paths, err := form.Save(f.Path, blank, marks.SaveOptions{Replace: f.Replace, Beside: beside})
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w: choose another name with --out, or replace it with --force", err)
	} else if err == nil {
		fmt.Fprintln(std.Log, "Wrote", strings.Join(paths, ", "))
	}
	return err
}
