package covers

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

type enlargeCommand struct {
	Megapixels float64 `default:"12" help:"The size of each photo."`
	Out        string  `required:"" placeholder:"DIR" help:"The folder to write."`
	Seed       uint64  `default:"1"`
	Folder     string  `arg:"" help:"Photos, with form.toml and labels.jsonl."`
}

func (c *enlargeCommand) Run() error {
	if !(c.Megapixels >= 0.1 && c.Megapixels <= 80) {
		return errors.New("--megapixels must be from 0.1 to 80")
	}
	labels, err := readLabels(c.Folder)
	if err != nil {
		return err
	}
	if err := c.copyForm(); err != nil {
		return err
	}
	return writeCovers(c.Out, len(labels), func(i int) (label, []byte, error) { return c.enlarge(labels[i], i) })
}

func (c *enlargeCommand) copyForm() error {
	form, err := marks.LoadForm(filepath.Join(c.Folder, formFile))
	if err != nil {
		return err
	}
	blank, err := firstPage(filepath.Join(c.Folder, form.Blank))
	if err != nil {
		return err
	}
	_, err = form.Save(filepath.Join(c.Out, formFile), blank, marks.SaveOptions{})
	return err
}

func (c *enlargeCommand) enlarge(truth label, index int) (label, []byte, error) {
	photo, err := firstPage(filepath.Join(c.Folder, truth.File))
	if err != nil {
		return truth, nil, fmt.Errorf("%s: %w", truth.File, err)
	}
	file, factor, err := markstest.Enlarge(photo, c.Megapixels*1e6, rand.New(rand.NewPCG(c.Seed, uint64(index))))
	for i, corner := range truth.Corners {
		truth.Corners[i] = [2]float64{factor * corner[0], factor * corner[1]}
	}
	truth.File = filepath.Base(truth.File)
	return truth, file, err
}
