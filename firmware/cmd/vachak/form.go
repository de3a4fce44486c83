package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"vachak/pipeline"
	"vachak/pipeline/marks"
)

type formCommand struct {
	New   formNewCommand   `cmd:"" help:"Make a form file from one photo of an unfilled cover."`
	Print formPrintCommand `cmd:"" help:"Make a cover to print, with its form file."`
}

// formOutput is the flags that both kinds of form share.
type formOutput struct {
	Out     string `short:"o" default:"form.toml" placeholder:"FORM.toml" help:"The form file to write, form.toml by default. Its other files go beside it."`
	Lang    string `default:"en" enum:"gu,ne,hi,en" help:"The numerals that examiners write: en, gu, ne or hi."`
	RoundUp bool   `help:"Let a total be the sum rounded up."`
	Force   bool   `help:"Replace files that exist."`
}

func (o formOutput) save(std streams, form *marks.Form, blank image.Image, beside map[string][]byte) error {
	if form.Numerals = o.Lang; o.RoundUp {
		form.Rounding = "up"
	}
	paths, err := form.Save(o.Out, blank, marks.SaveOptions{Replace: o.Force, Beside: beside})
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w: choose another name with --out, or replace it with --force", err)
	} else if err == nil {
		fmt.Fprintln(std.err, "Wrote", strings.Join(paths, ", "))
	}
	return err
}

type formNewCommand struct {
	formOutput
	Name  string `help:"What to call the form. By default, its file's name."`
	Image string `arg:"" help:"A photo or scan of the unfilled cover; of a PDF, the first page."`
}

func (c *formNewCommand) Run(ctx context.Context, std streams) error {
	draft, err := c.draft(ctx, std)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Image, err)
	}
	draft.Form.Name = cmp.Or(c.Name, strings.TrimSuffix(filepath.Base(c.Out), filepath.Ext(c.Out)))
	var numbered bytes.Buffer
	if err := png.Encode(&numbered, draft.Numbered()); err != nil {
		return err
	}
	if err := c.save(std, draft.Form, draft.Blank, map[string][]byte{"-cells.png": numbered.Bytes()}); err != nil {
		return err
	}
	fmt.Fprintln(std.err, "The roles are guesses: check them in the picture of the cells, and add any maxima to the form file.")
	if !slices.ContainsFunc(draft.Form.Fields, func(f marks.Field) bool { return f.Role == marks.RoleTotal }) {
		fmt.Fprintln(std.err, `No total was found. Give one cell the role "total", or no sheet will be accepted.`)
	}
	table := tabwriter.NewWriter(std.out, 0, 0, 2, ' ', 0)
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

func (c *formNewCommand) draft(ctx context.Context, std streams) (*marks.Draft, error) {
	document, err := pipeline.Open(c.Image)
	if err != nil {
		return nil, err
	}
	if document.Len() > 1 {
		fmt.Fprintf(std.err, "Using the first of the %d pages.\n", document.Len())
	}
	photo, err := document.Page(ctx, 0)
	if err != nil {
		return nil, err
	}
	reader, err := marks.NewFormlessReader(c.Lang)
	if err != nil {
		return nil, err
	}
	return reader.FindCells(photo)
}

type formPrintCommand struct {
	formOutput
	Title     string    `help:"Printed at the top, in any of the languages."`
	Questions int       `default:"10" help:"How many questions; 10 by default."`
	Parts     int       `default:"1" help:"Rows of marks for each question. More than one adds subtotals."`
	Max       []float64 `placeholder:"N" help:"The most marks for every question, or for each in turn: 5,5,10."`
	IDDigits  int       `name:"id-digits" default:"6" help:"Boxes for the candidate's number; 6 by default, 0 for none."`
	Barcode   bool      `help:"Leave room for a barcode or QR sticker."`
}

func (c *formPrintCommand) design() marks.Design {
	return marks.Design{Title: c.Title, Numerals: c.Lang, Questions: c.Questions, Parts: c.Parts, Maxima: c.Max, IDDigits: c.IDDigits, Barcode: c.Barcode}
}

// Validate makes a design that cannot be printed a fault of usage.
func (c *formPrintCommand) Validate() error { return c.design().Validate() }

func (c *formPrintCommand) Run(std streams) error {
	cover, err := c.design().Print()
	if err != nil {
		return err
	}
	return c.save(std, cover.Form, cover.Blank, map[string][]byte{".pdf": cover.PDF})
}
