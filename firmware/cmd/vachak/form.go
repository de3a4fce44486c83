package main

import (
	"context"

	"vachak/firmware/internal/cli"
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

func (o formOutput) file() cli.FormFile {
	return cli.FormFile{Path: o.Out, Numerals: o.Lang, RoundUp: o.RoundUp, Replace: o.Force}
}

type formNewCommand struct {
	formOutput
	Name  string `help:"What to call the form. By default, its file's name."`
	Image string `arg:"" help:"A photo or scan of the unfilled cover; of a PDF, the first page."`
}

func (c *formNewCommand) Run(ctx context.Context, std cli.Streams) error {
	return c.file().FromPhoto(ctx, c.Image, c.Name, std)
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

func (c *formPrintCommand) Run(std cli.Streams) error {
	return c.file().FromDesign(c.design(), std)
}
