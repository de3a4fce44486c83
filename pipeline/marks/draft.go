package marks

import (
	"cmp"
	"context"
	"errors"
	"image"
	"image/draw"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline"
	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/marks/internal/sketch"
)

// ErrNoCells is returned for a photo of a blank in which no table shows.
var ErrNoCells = errors.New("no ruled table was found: photograph the whole unfilled form, flat and in focus")

// Draft is a form as found in one photo of its blank.
type Draft struct {
	Blank image.Image    // flat, upright and evenly lit
	Cells []pipeline.Box // every ruled cell, in Blank's pixels and in reading order
	Form  *Form          // with guessed roles; each field's Box is one of Cells, but an id's may span several
}

// FindCells makes a draft form from a photo or scan of an unfilled cover, any way up.
// The draft's numerals are "en": change them if the examiners write others.
func FindCells(blankPhoto image.Image) (*Draft, error) {
	return (&Reader{numerals: "en", script: language.Western}).FindCells(blankPhoto)
}

// FindCells is like the function, for a cover whose questions are numbered in the reader's numerals.
func (r *Reader) FindCells(blankPhoto image.Image) (*Draft, error) {
	job, err := r.start(context.Background(), blankPhoto)
	if err != nil {
		return nil, err
	}
	return job.draft()
}

func (r *readJob) draft() (*Draft, error) {
	cover, ok := r.findCover(true)
	if !ok && r.photo.Light < darkPaper {
		return nil, pipeline.ErrTooDark
	} else if !ok {
		return nil, ErrNoCells
	}
	var table image.Rectangle
	for _, field := range cover.Fields {
		table = table.Union(field.Mapped(cover.ToFlat.Apply).Bounds())
	}
	frame := r.paperFrame(cover.ToFlat, table)
	toBlank := frame.ToPhoto.Inverse()
	draft := &Draft{Blank: r.cleanView(frame), Form: &Form{Version: formVersion, Name: "Exam cover", Blank: "blank.png", Numerals: r.numerals}}
	for _, q := range r.photo.Closed {
		if box := squared(q.Upright(toBlank).Mapped(toBlank.Apply)); box.In(draft.Blank.Bounds()) {
			draft.Cells = append(draft.Cells, boxOf(box))
		}
	}
	for _, field := range cover.Fields {
		box := squared(field.Mapped(toBlank.Apply))
		if field.Role != string(RoleID) {
			box = draft.cellAt(box)
		}
		draft.Form.Fields = append(draft.Form.Fields, fieldOf(field, boxOf(box)))
	}
	sortForReading(draft.Cells)
	return draft, nil
}

// paperFrame returns the flat view of the paper, or of as much as could be one page with the table.
func (r *readJob) paperFrame(toFlat geometry.Transform, table image.Rectangle) geometry.Frame {
	const (
		pageReach  = 2.5  // times the table's longer side
		longerSide = 1800 // pixels
	)
	paper := paper.NewPhoto(r.picture).Paper.Flat
	side := float64(max(table.Dx(), table.Dy()))
	bounds := paper.ToPhoto.Then(toFlat).Bounds(image.Rectangle{Max: paper.Size}).
		Intersect(table.Inset(-int(pageReach * side))).Union(table.Inset(-int(side / 20)))
	return geometry.Frame{ToPhoto: toFlat.Inverse()}.Cropped(bounds).Scaled(longerSide / float64(max(bounds.Dx(), bounds.Dy())))
}

// cleanView shows the print on white, without shadows or what lies beyond the photo.
func (r *readJob) cleanView(frame geometry.Frame) *image.Gray {
	const (
		boldest = 12  // radius of a stroke, in pixels
		gain    = 1.5 // on the darkness, so that grey print comes out black
	)
	view := ruling.Darkness(r.photo.Gray(frame), boldest)
	whole := ruling.QuadOf(image.Rectangle{Max: r.photo.Size})
	for i, dark := range view.Pix {
		view.Pix[i] = math.MaxUint8
		if dark > 0 && whole.Contains(frame.ToPhoto.Apply(r2.Vec{X: float64(i % view.Stride), Y: float64(i / view.Stride)})) {
			view.Pix[i] -= uint8(min(gain*float64(dark), math.MaxUint8))
		}
	}
	return view
}

// squared returns the rectangle through the middles of a quad's sides.
func squared(q ruling.Quad) image.Rectangle {
	return ruling.Rect(q.At(0, 0.5).X, q.At(0.5, 0).Y, q.At(1, 0.5).X, q.At(0.5, 1).Y).Bounds()
}

// cellAt returns the listed cell that shares two thirds of its area with a box, and lists the box if there is none.
func (d *Draft) cellAt(box image.Rectangle) image.Rectangle {
	for _, listed := range d.Cells {
		if cell := rectangle(listed); 3*area(cell.Intersect(box)) > 2*max(area(cell), area(box)) {
			return cell
		}
	}
	d.Cells = append(d.Cells, boxOf(box))
	return box
}

// sortForReading orders boxes in rows, from the top left.
func sortForReading(boxes []pipeline.Box) {
	slices.SortFunc(boxes, func(a, b pipeline.Box) int { return cmp.Compare(a[1], b[1]) })
	for first, i := 0, 1; i <= len(boxes); i++ {
		if i == len(boxes) || 2*boxes[i][1] > boxes[first][1]+boxes[first][3] {
			slices.SortFunc(boxes[first:i], func(a, b pipeline.Box) int { return cmp.Compare(a[0], b[0]) })
			first = i
		}
	}
}

// Numbered returns the blank with each cell numbered from 1 in blue, and each field named in green.
func (d *Draft) Numbered() image.Image {
	const largestText = 28 // pixels
	view := convert.White(image.Rectangle{Max: d.Blank.Bounds().Size()})
	draw.Draw(view, view.Rect, d.Blank, d.Blank.Bounds().Min, draw.Src)
	for i, box := range d.Cells {
		q := ruling.QuadOf(rectangle(box))
		size := min(q.Short()/3.5, largestText)
		sketch.Outline(view, q, blue)
		sketch.Label(view, strconv.Itoa(i+1), r2.Add(q[0], r2.Vec{X: size / 4, Y: size}), size, blue)
	}
	for _, field := range d.Form.Fields {
		q := ruling.QuadOf(rectangle(field.Box))
		size := min(q.Short()/3, largestText)
		sketch.Outline(view, q, green)
		sketch.Label(view, field.Name, r2.Add(q[3], r2.Vec{X: size / 4, Y: -size / 3}), size, green)
	}
	return view
}
