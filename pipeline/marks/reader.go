package marks

import (
	"context"
	"fmt"
	"image"
	"slices"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/marks/internal/register"
	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/profile"
)

const darkPaper = 50 // brightness, of 255, below which a picture with no table is blamed for it

// Reader reads photos of covers. It is safe for concurrent use.
type Reader struct {
	form     *Form // nil for any cover
	template *register.Template
	numerals string
	script   *language.Script
	writer   *profile.Profile
	stage    func(name string, picture image.Image)
}

// NewReader prepares to read covers printed with the form in a file.
func NewReader(formPath string) (*Reader, error) {
	form, blank, err := loadForm(formPath)
	if err != nil {
		return nil, err
	}
	r, err := NewFormlessReader(form.Numerals)
	if err != nil {
		return nil, err
	}
	var boxes []image.Rectangle
	for _, field := range form.Fields {
		boxes = append(boxes, rectangle(field.Box))
	}
	// The place for a barcode comes last, and there is at most one.
	for _, field := range form.Fields {
		if field.Barcode != (pipeline.Box{}) {
			boxes = append(boxes, rectangle(field.Barcode))
		}
	}
	r.form = form
	if r.template, err = register.NewTemplate(blank, boxes); err != nil {
		return nil, fmt.Errorf("%s: blank %q: %w", formPath, form.Blank, err)
	}
	return r, nil
}

// NewFormlessReader prepares to read any cover, with marks in en, gu, ne or hi numerals.
func NewFormlessReader(numerals string) (*Reader, error) {
	script, err := language.ScriptFor(numerals)
	if err != nil {
		return nil, err
	}
	return &Reader{numerals: numerals, script: script}, nil
}

// Form returns the form, which must not be changed, or nil if the reader has none.
func (r *Reader) Form() *Form { return r.form }

// WithStages returns a reader that also hands over a picture of each stage in turn.
func (r *Reader) WithStages(stage func(name string, picture image.Image)) *Reader {
	staged := *r
	staged.stage = stage
	return &staged
}

// Read finds the marks in a photo, reads them and checks them. A photo that does not show the whole
// of the right table is a Sheet for review, in which whatever could not be seen is Illegible.
// The error is for a picture that shows nothing: pipeline.ErrTooDark or pipeline.ErrNoPage.
func (r *Reader) Read(ctx context.Context, picture image.Image) (Sheet, error) {
	job, err := r.start(ctx, picture)
	if err != nil {
		return Sheet{}, err
	}
	var sheet Sheet
	if r.form != nil {
		sheet = job.withForm()
	} else {
		sheet = job.withoutForm()
	}
	if err := ctx.Err(); err != nil {
		return Sheet{}, err
	}
	if job.photo.Light < darkPaper && slices.ContainsFunc(sheet.Problems, func(p Problem) bool { return p.Code == NoTable || p.Code == WrongForm }) {
		return Sheet{}, pipeline.ErrTooDark
	}
	return sheet, nil
}

// readJob is the work on one photo.
type readJob struct {
	*Reader
	ctx       context.Context
	ensemble  *cell.Ensemble
	exemplars recognise.Exemplars
	picture   image.Image
	photo     *ruling.Photo
}

func (r *Reader) start(ctx context.Context, picture image.Image) (*readJob, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if picture == nil || picture.Bounds().Empty() {
		return nil, pipeline.ErrNoPage
	}
	ensemble, err := models.Marks(r.script)
	if err != nil {
		return nil, err
	}
	exemplars := taught.Marks(r.writer, ensemble.Reader)
	return &readJob{Reader: r, ctx: ctx, ensemble: ensemble, exemplars: exemplars, picture: picture, photo: ruling.NewPhoto(picture)}, nil
}

var (
	noTable    = Problem{Code: NoTable, Text: "no marks table was found: lay the cover flat, in focus and wholly in view"}
	outOfFrame = Problem{Code: OutOfFrame, Text: "the marks table is partly out of frame: bring all of it into view"}
)

func (r *readJob) withForm() Sheet {
	var found register.Result
	r.photo, found = r.template.Search(r.photo)
	places := make([]place, len(found.Boxes))
	for i, box := range found.Boxes {
		places[i] = place{box.Quad, box.Aspect, box.Visibility}
	}
	r.showCells(found.Cells, places)
	switch {
	case found.Verdict == register.NoTable:
		return unread(r.form, noTable)
	case found.Verdict == register.WrongForm:
		return unread(r.form, Problem{Code: WrongForm, Text: fmt.Sprintf("wrong form: the table is not that of %q, or too much of it is hidden or blurred", r.form.Name)})
	case found.Boxes == nil:
		return unread(r.form, outOfFrame)
	case found.Verdict == register.OutOfFrame:
		return r.check(r.form, places, outOfFrame)
	}
	return r.check(r.form, places)
}

// unread is the sheet for a photo in which no field could be found.
func unread(form *Form, why Problem) Sheet {
	sheet := Sheet{Fields: map[string]Cell{}, Form: form}
	for _, field := range form.Fields {
		sheet.Fields[field.Name] = Cell{Value: Illegible}
	}
	sheet.Flag(why)
	return sheet
}
