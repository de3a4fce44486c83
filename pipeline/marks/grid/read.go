package grid

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"

	"vachak/pipeline"
	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/internal/barcode"
	"vachak/pipeline/marks/internal/register"
	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/profile"
)

const (
	pictureQuality = 90  // JPEG
	ruleShare      = 18  // a box's height over how far its rules come in
	surelyBlank    = 0.9 // the confidence at which a box is passed over as empty
)

// Filled is what one photo of a page holds.
type Filled struct {
	Examples []profile.Example
	Skipped  []string // the text asked for, of each box that is hidden or scribbled over
	Odd      []string // the rows that mostly read as something else, and so may be filled in wrongly
}

// template has each row's prompt and boxes in turn, and last the code.
var template = sync.OnceValues(func() (*register.Template, error) {
	var boxes []image.Rectangle
	for row := range rowsOnAPage {
		for place := range boxesInARow + 1 {
			boxes = append(boxes, boxAt(row, place).OnBlank())
		}
	}
	page := ruled("en")
	if err := page.Err(); err != nil {
		return nil, err
	}
	return register.NewTemplate(page.Blank(), append(boxes, codeBox.OnBlank()))
})

// Read cuts the written boxes out of a photo of one page, which may lie any way up.
func Read(ctx context.Context, picture image.Image) (Filled, error) {
	photo, boxes, err := find(picture)
	if err != nil {
		return Filled{}, err
	}
	s, err := identify(photo, boxes[len(boxes)-1])
	if err != nil {
		return Filled{}, err
	}
	classifier, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: s.lang, As: s.as})
	if err != nil {
		return Filled{}, err
	}
	cells, err := models.Cells(s.script)
	if err != nil {
		return Filled{}, err
	}
	c := cutter{pageSpec: s, photo: photo, cells: cells, classifier: classifier}
	for row, text := range s.texts {
		if err := errors.Join(ctx.Err(), c.cutRow(text, boxes[row*(boxesInARow+1)+1:][:boxesInARow])); err != nil {
			return Filled{}, err
		}
	}
	if len(c.Examples) == 0 {
		return Filled{}, errors.New("nothing legible is written in the grid")
	}
	return c.Filled, nil
}

func find(picture image.Image) (*ruling.Photo, []register.Box, error) {
	if picture == nil || picture.Bounds().Empty() {
		return nil, nil, pipeline.ErrNoPage
	}
	t, err := template()
	if err != nil {
		return nil, nil, err
	}
	photo, found := t.Search(ruling.NewPhoto(picture))
	switch found.Verdict {
	case register.Fits:
		return photo, found.Boxes, nil
	case register.OutOfFrame:
		return nil, nil, errors.New("the grid is partly out of frame: bring all of the page into view")
	}
	return nil, nil, errors.New("no grid from \"vachak teach print\" was found: lay one page flat, in focus and wholly in view")
}

func identify(photo *ruling.Photo, at register.Box) (pageSpec, error) {
	for _, side := range []int{320, 200, 480} { // pixels; the decoder is fussy about scale
		if code, ok := barcode.Read(photo.Gray(ruling.Frame(at.Quad, image.Pt(side, side)))); ok {
			if s, known := pageWithCode(code); known {
				return s, nil
			}
			return pageSpec{}, fmt.Errorf("the page's code, %q, is not one that this Vachak prints: upgrade Vachak, or print the grid again", code)
		}
	}
	return pageSpec{}, errors.New("the square code at the top of the page cannot be read: take a sharper photo, with nothing over it")
}

type cutter struct {
	pageSpec
	photo      *ruling.Photo
	cells      *cell.Reader // knows an empty box, for all its rules and shadows
	classifier *pipeline.Classifier
	Filled
}

func (c *cutter) cutRow(text string, boxes []register.Box) error {
	if text == "" {
		return nil
	}
	var written, unlike int
	for _, box := range boxes {
		picture, inner := c.photo.Crop(box.Quad, box.Aspect)
		if seen := c.cells.Mark(cell.NewView(picture, inner))[0]; box.Visibility != ruling.Hidden && seen.Value == "" && seen.Confidence > surelyBlank {
			continue
		}
		if c.as != asMark {
			inner = inner.Inset(inner.Dy() / ruleShare) // only the cell model expects rules
		}
		read := c.classifier.Classify(taught.Crop(picture, inner))
		if box.Visibility == ruling.Hidden || read.Text == pipeline.Unreadable || read.Text == marks.Illegible {
			c.Skipped = append(c.Skipped, text)
			continue
		}
		if read.Text == "" {
			continue
		}
		if written++; read.Text != text {
			unlike++
		}
		file, err := convert.JPEG(picture, pictureQuality)
		if err != nil {
			return err
		}
		c.Examples = append(c.Examples, profile.Example{Lang: c.lang, Text: text, Mark: c.as == asMark, Picture: file, Cell: inner})
	}
	if 2*unlike > written && !slices.Contains(c.Odd, text) {
		c.Odd = append(c.Odd, text)
	}
	return nil
}
