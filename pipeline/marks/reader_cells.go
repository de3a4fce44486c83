package marks

import (
	"image"
	"math"
	"slices"
	"strings"

	"vachak/pipeline"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/marks/internal/barcode"
	"vachak/pipeline/marks/internal/ruling"
)

// place is where a field lies in a photo.
type place struct {
	ruling.Quad
	aspect     float64
	visibility ruling.Visibility
}

// check reads each field at its place and judges the sheet. A place beyond the fields' is for a barcode.
func (r *readJob) check(form *Form, places []place, problems ...Problem) Sheet {
	read := make([]Cell, len(form.Fields))
	depths, hidden := make([]float64, len(form.Fields)), make([]bool, len(form.Fields))
	parallel.For(len(read), func(i int) {
		if r.ctx.Err() == nil {
			read[i], depths[i], hidden[i] = r.readField(form.Fields[i], places[i])
		}
	})
	applyBlankPrior(form.Fields, read, depths)
	cells := map[string]Cell{}
	var cutOff, covered []string
	for i, field := range form.Fields {
		if field.Role == RoleID {
			if code, ok := r.findCode(append([]place{places[i]}, places[len(read):]...)); ok {
				problems = append(problems, disagreement(field.Name, read[i], code)...)
				read[i], hidden[i] = code, false
			}
		}
		cells[field.Name] = read[i]
		if hidden[i] && !r.photo.Holds(places[i].Quad) {
			cutOff = append(cutOff, field.Name)
		} else if hidden[i] {
			covered = append(covered, field.Name)
		}
	}
	if len(cutOff) > 0 {
		problems = slices.DeleteFunc(problems, func(p Problem) bool { return p.Code == OutOfFrame })
		problems = slices.Insert(problems, 0, Problem{OutOfFrame, cutOff, outOfFrame.Text})
	}
	if len(covered) > 0 {
		problems = append(problems, Problem{Hidden, covered, "a hand, glare or something else hides " + strings.Join(covered, ", ")})
	}
	r.showFields(form, cells)
	return withProblems(Check(form, cells), problems)
}

// withProblems puts the picture's problems first. They explain why their fields are illegible.
func withProblems(sheet Sheet, problems []Problem) Sheet {
	var explained []string
	for _, problem := range problems {
		explained = append(explained, problem.Fields...)
	}
	checked := slices.DeleteFunc(sheet.Problems, func(p Problem) bool { return p.Code == NotANumber && slices.Contains(explained, p.Fields[0]) })
	sheet.Problems, sheet.Reasons = []Problem{}, []string{}
	for _, problem := range slices.Concat(problems, checked) {
		sheet.Flag(problem)
	}
	return sheet
}

// readField also returns the depth of a mark's ink.
func (r *readJob) readField(field Field, at place) (read Cell, depth float64, hidden bool) {
	picture, inner := r.photo.Crop(at.Quad, at.aspect)
	switch hidden = !r.photo.Holds(at.Quad) || isOccluded(picture, inner, at.visibility); {
	case hidden:
		read.Value = Illegible
	case field.Role != RoleID:
		view := cell.NewView(picture, inner)
		read, depth = cellOf(r.ensemble.TaughtMarkIn(view, r.exemplars)), view.InkDepth()
	case field.Barcode == field.Box:
		read.Confidence = 1
	default:
		read = cellOf(r.ensemble.Digits(picture, inner, field.Digits))
		if field.Digits > 0 && written(read.Value) && read.Value != Illegible && len(read.Value) != field.Digits {
			read.Value, read.Confidence, read.Others = Illegible, 0, []Guess{{read.Value, read.Confidence}}
		}
	}
	read.Picture, read.Box = picture, r.boxOf(at.Quad)
	return read, depth, hidden
}

func cellOf(guesses []cell.Guess) Cell {
	read := Cell{Value: guesses[0].Value, Confidence: guesses[0].Confidence}
	for _, guess := range guesses[1:] {
		read.Others = append(read.Others, Guess(guess))
	}
	return read
}

func (r *readJob) boxOf(q ruling.Quad) pipeline.Box {
	frame := r.picture.Bounds()
	return boxOf(q.Bounds().Add(frame.Min).Intersect(frame))
}

// findCode looks for a barcode in and around some places, since stickers are stuck by hand.
func (r *readJob) findCode(places []place) (Cell, bool) {
	const (
		margin     = 0.45  // of a place's shorter side
		zoom       = 2     // bars a pixel or two wide must be found between pixels
		mostPixels = 1.5e6 // bounds the time of the scan
	)
	for _, at := range slices.Backward(places) {
		around := at.Grown(margin * at.Short())
		scale := min(zoom, math.Sqrt(mostPixels/around.Area()))
		size := image.Pt(int(scale*around.Width())+1, int(scale*around.Height())+1)
		if text, ok := barcode.Read(r.photo.Gray(ruling.Frame(around, size))); ok {
			picture, _ := r.photo.Crop(at.Quad, at.aspect)
			return Cell{Value: text, Confidence: 1, Box: r.boxOf(at.Quad), Picture: picture}, true
		}
	}
	return Cell{}, false
}

// disagreement catches the sticker of one candidate on the book of another.
func disagreement(name string, byHand, code Cell) []Problem {
	trimmed := strings.TrimLeft(byHand.Value, "0")
	if byHand.Box == code.Box || !written(byHand.Value) || byHand.Value == Illegible || byHand.Confidence < leastConfidence ||
		strings.HasSuffix(code.Value, trimmed) {
		return nil
	}
	return []Problem{{IDsDisagree, []string{name}, "the barcode says " + code.Value + ", but the id written is " + byHand.Value}}
}
