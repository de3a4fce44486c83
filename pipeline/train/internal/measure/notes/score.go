package notes

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/transcript"
)

type scoreCommand struct {
	Lang      string            `default:"" enum:",gu,ne,hi,en" help:"Score only this language."`
	Match     string            `default:"*" placeholder:"GLOB" help:"Score only the images with such a name."`
	Where     transcript.Filter `placeholder:"COLUMN=A,B" help:"Score only the rows with one of those values."`
	Each      bool              `help:"List every image, with its character error and text."`
	Tesseract bool              `help:"Give Tesseract's figures too."`
	Turned    bool              `help:"Score only the pages of several lines: as they are, and at random angles on a desk in uneven light."`
	Turns     int               `default:"1" help:"How many photos to make of each turned page."`
	Seed      uint64            `default:"1" help:"Of the angles, desks and light."`
	Dump      string            `placeholder:"DIR" help:"Write the turned photos into this folder."`
	limits
	Folder string `arg:"" help:"Pictures, with labels.tsv."`
}

// result is how one picture was read.
type result struct {
	name, lang, text string
	turned           bool
	ours, theirs     transcript.Tally
}

func (c *scoreCommand) Run(ctx context.Context, out io.Writer) error {
	labels, err := transcript.Load(c.Folder, c.Lang, c.Where)
	if err != nil {
		return err
	}
	labels = slices.DeleteFunc(labels, func(l transcript.Label) bool {
		matches, _ := filepath.Match(c.Match, filepath.Base(l.Path)) // a bad pattern matches nothing
		return !matches || c.Turned && !l.IsPage()
	})
	if len(labels) == 0 || c.Turns < 1 {
		return errors.New("no image is left to score: see --match, --turned and --turns")
	}
	results, failures := make([][]result, len(labels)), make([]error, len(labels))
	parallel.For(len(labels), func(i int) { results[i], failures[i] = c.readAll(ctx, labels[i]) })
	if err := errors.Join(failures...); err != nil {
		return err
	}
	all := slices.Concat(results...)
	for _, r := range all {
		if c.Each {
			fmt.Fprintf(out, "%-26s %5.1f%%  %s\n", r.name, 100*r.ours.CharacterError(), strings.ReplaceAll(r.text, "\n", `\n`))
		}
	}
	rows := tabulate(all)
	err = writeTable(out, rows)
	if c.MinDigits >= 0 {
		writeNumbers(out, rows)
	}
	return errors.Join(err, c.check(rows))
}

// readAll reads a labelled picture, and then the turned photos of it.
func (c *scoreCommand) readAll(ctx context.Context, label transcript.Label) ([]result, error) {
	picture, err := label.Picture(ctx)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(label.Path)
	upright, err := c.read(ctx, label, picture, result{name: name})
	results := []result{upright}
	for turn := 0; c.Turned && turn < c.Turns && err == nil; turn++ {
		photo, degrees := onDesk(picture, randomFor(c.Seed, fmt.Sprint(name, turn)))
		r := result{name: fmt.Sprintf("%s@%03.0f", name, degrees), turned: true}
		if r, err = c.read(ctx, label, photo, r); err == nil && c.Dump != "" {
			err = savePNG(filepath.Join(c.Dump, r.name+".png"), photo)
		}
		results = append(results, r)
	}
	return results, err
}

func (c *scoreCommand) read(ctx context.Context, label transcript.Label, picture image.Image, r result) (_ result, err error) {
	var problem error
	r.lang = label.Lang
	if r.ours, r.text, problem = label.Read(ctx, picture); problem != nil {
		r.text = "(" + problem.Error() + ")"
	}
	if c.Tesseract {
		r.theirs, err = tesseract(ctx, label, picture, r.turned)
	}
	return r, err
}
