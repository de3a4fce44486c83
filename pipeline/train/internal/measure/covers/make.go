package covers

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
	"vachak/pipeline/train/internal/dataset"
)

const (
	jpegQuality = 85
	wrongSums   = 8 // one sheet in so many has the examiner's mistake
)

type makeCommand struct {
	Lang        string   `required:"" enum:"gu,ne,hi,en" help:"The numerals."`
	Out         string   `required:"" placeholder:"DIR" help:"The folder to write."`
	Count       int      `default:"40" help:"How many covers."`
	IDDigits    int      `name:"id-digits" help:"Digits in a handwritten id; none by default."`
	Seed        uint64   `default:"1"`
	Collections []string `arg:"" optional:"" help:"Folders of labelled digits. With none, digits are traced from a font."`
}

func (c *makeCommand) Run() error {
	hand, err := c.hand()
	if err != nil {
		return err
	}
	design := marks.Design{Numerals: c.Lang, Questions: 8, Parts: 1, Maxima: []float64{5, 5, 5, 10, 10, 10, 15, 20}, IDDigits: c.IDDigits}
	cover, err := design.Print()
	if err != nil {
		return err
	}
	if _, err := cover.Form.Save(filepath.Join(c.Out, formFile), cover.Blank, marks.SaveOptions{}); err != nil {
		return err
	}
	return writeCovers(c.Out, max(c.Count, 0), func(i int) (label, []byte, error) { return c.shoot(i, cover, hand) })
}

func (c *makeCommand) hand() (markstest.Hand, error) {
	script, err := language.ScriptFor(c.Lang)
	if err != nil || len(c.Collections) == 0 {
		return markstest.Hand{}, err
	}
	var digits [10][]*image.Gray
	for _, folder := range c.Collections {
		rows, err := dataset.Load(folder, "test")
		if err != nil {
			return markstest.Hand{}, err
		}
		for _, row := range rows {
			if digit := slices.Index(script.Digits, row.Text); digit >= 0 {
				digits[digit] = append(digits[digit], row.Picture)
			}
		}
	}
	for digit, pictures := range digits {
		if len(pictures) == 0 {
			return markstest.Hand{}, fmt.Errorf("no test row shows the digit %s", script.Digits[digit])
		}
	}
	return markstest.Hand{Glyph: func(digit int, rng *rand.Rand) *image.Gray { return glyph.Isolate(synth.Pick(rng, digits[digit])) }}, nil
}

// shoot fills in one cover, and returns its label and its photo.
func (c *makeCommand) shoot(index int, cover *marks.Printed, hand markstest.Hand) (label, []byte, error) {
	rng := rand.New(rand.NewPCG(c.Seed, uint64(index)))
	truth := label{File: fmt.Sprintf("synthetic-%03d.jpg", index+1), Fields: markstest.RandomValues(cover.Form, rng), AddsUp: (index+1)%wrongSums != 0}
	if !truth.AddsUp {
		total, _ := marks.Points(truth.Fields["total"])
		truth.Fields["total"] = strconv.FormatFloat(total+synth.Pick(rng, []float64{0.5, 1, 2, 10}), 'f', -1, 64)
	}
	hand.Ink = synth.Pick(rng, markstest.Inks)
	sheet, err := hand.Fill(cover.Form, cover.Blank, truth.Fields, rng)
	if err != nil {
		return truth, nil, err
	}
	photo, toPhoto := markstest.RandomCamera(rng).Shoot(sheet, rng)
	var table image.Rectangle
	for _, field := range cover.Form.Fields {
		if field.Role == marks.RoleMark {
			table = table.Union(image.Rect(field.Box[0], field.Box[1], field.Box[2], field.Box[3]))
		}
	}
	for i, corner := range []image.Point{table.Min, {table.Max.X, table.Min.Y}, table.Max, {table.Min.X, table.Max.Y}} {
		truth.Corners[i] = toPhoto(float64(corner.X), float64(corner.Y))
	}
	file, err := convert.JPEG(photo, jpegQuality)
	return truth, file, err
}
