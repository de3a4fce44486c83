package marks

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/marks/internal/barcode"
	"vachak/pipeline/marks/internal/layout"
	"vachak/pipeline/marks/internal/redink"
	"vachak/pipeline/marks/internal/ruling"
)

// foundForm starts the form for a sheet that came with none. Its boxes are in the photo's pixels.
func (r *Reader) foundForm() *Form {
	return &Form{Version: formVersion, Numerals: r.numerals, Rounding: "up", Fields: []Field{}}
}

func (r *readJob) withoutForm() Sheet {
	cover, ruled := r.findCover(false)
	var sheet Sheet
	if ruled {
		sheet = r.readTable(cover)
		if !slices.ContainsFunc(sheet.Problems, func(p Problem) bool { return p.Code == NoMarks }) {
			return sheet
		}
	} else {
		r.showCells(nil, nil)
		sheet = unread(r.foundForm(), noTable)
	}
	// An empty table may be one for the candidate's name, above a column of red marks.
	if inRed, ok := r.readRedInk(cover.Fields); ok {
		return inRed
	}
	return sheet
}

func (r *readJob) findCover(blank bool) (layout.Cover, bool) {
	const plenty = 12 // closed cells; with fewer, the table may be too small for the first search
	if len(r.photo.Closed) < plenty || blank {
		r.photo = r.photo.Best()
	}
	cover, ok := layout.Find(r.photo, func(q ruling.Quad, aspect float64) (string, float64) {
		if r.ctx.Err() != nil {
			return Illegible, 1
		}
		best := r.ensemble.Mark(cell.NewView(r.photo.Crop(q, aspect)))[0]
		return best.Value, best.Confidence
	}, blank)
	return cover, ok && len(cover.Fields) > 0 && len(cover.Fields) < mostFields
}

func (r *readJob) readTable(cover layout.Cover) Sheet {
	form := r.foundForm()
	var places []place
	for _, field := range cover.Fields {
		flat := field.Mapped(cover.ToFlat.Apply)
		form.Fields = append(form.Fields, fieldOf(field, r.boxOf(field.Quad)))
		places = append(places, place{field.Quad, flat.Width() / flat.Height(), field.Visibility()})
	}
	r.showCells(nil, places)
	var problems []Problem
	if cover.RunsOn && cover.AtEdge {
		problems = append(problems, outOfFrame)
	} else if cover.RunsOn {
		problems = append(problems, Problem{Code: Hidden, Text: "a hand, glare or something else hides the end of the marks table"})
	}
	sheet := r.check(form, places, problems...)
	r.addCode(&sheet, cover.ToFlat)
	return sheet
}

func fieldOf(found layout.Field, box [4]int) Field {
	return Field{Name: found.Name, Role: Role(found.Role), Question: found.Question, Max: found.Max, Box: box}
}

// addCode takes a barcode anywhere in the photo as the id.
func (r *readJob) addCode(sheet *Sheet, toFlat geometry.Transform) {
	toPhoto := toFlat.Inverse()
	along := r2.Sub(toPhoto.Apply(r2.Vec{X: 1}), toPhoto.Apply(r2.Vec{}))
	frame := geometry.Frame{Size: r.photo.Size, ToPhoto: geometry.Scale(1, 1)}.Levelled(math.Remainder(math.Atan2(along.Y, along.X), math.Pi/2))
	if text, ok := barcode.Find(r.photo, frame); ok {
		sheet.Form.Fields = append(sheet.Form.Fields, Field{Name: "id", Role: RoleID})
		sheet.ID, sheet.Fields["id"] = text, Cell{Value: text, Confidence: 1}
	}
}

// readRedInk reads a mark from each line, the last being the total. The way up is the one that
// reads best, whatever it adds up to.
func (r *readJob) readRedInk(table []layout.Field) (Sheet, bool) {
	const (
		mostLines = 60   // more is red print or a pattern
		asItLies  = 1.15 // favours the photo's own way up, since 6 and 9 read well either way
	)
	ink := redink.Extract(r.photo, paper.NewPhoto(r.picture))
	r.show("red", ink.Picture)
	var best []Cell
	bestScore, bestTurn := 0.0, 0.0
	for _, turn := range ink.Turns() {
		found := ink.Marks(turn)
		inTable := func(m redink.Mark) bool {
			return slices.ContainsFunc(table, func(f layout.Field) bool { return f.Contains(m.At.Centre()) })
		}
		if len(found) < 2 || len(found) > mostLines || slices.ContainsFunc(found, inTable) || r.ctx.Err() != nil {
			continue
		}
		cells, score := r.readLines(found)
		if turn == 0 {
			score *= asItLies
		}
		if score > bestScore {
			best, bestScore, bestTurn = cells, score, turn
		}
	}
	if best == nil {
		return Sheet{}, false
	}
	form, cells := r.foundForm(), map[string]Cell{}
	for i, read := range best {
		field := Field{Name: "a" + strconv.Itoa(i+1), Role: RoleMark, Question: strconv.Itoa(i + 1), Box: read.Box}
		if i == len(best)-1 {
			field = Field{Name: "total", Role: RoleTotal, Box: read.Box}
		}
		form.Fields, cells[field.Name] = append(form.Fields, field), read
	}
	r.showFields(form, cells)
	sheet := Check(form, cells)
	r.addCode(&sheet, geometry.Turn(bestTurn))
	return sheet, true
}

// readLines also scores the reading, by how many lines hold a plain number and how few do not.
func (r *readJob) readLines(found []redink.Mark) (cells []Cell, score float64) {
	for _, mark := range found {
		read := cellOf(r.ensemble.TaughtMark(mark.Picture, mark.Inner, r.exemplars))
		if read.Value == "" {
			// There is ink here, so a blank would be a mark lost.
			read = Cell{Value: Illegible}
		}
		picture, _ := r.photo.Crop(mark.At, float64(mark.Inner.Dx())/float64(mark.Inner.Dy()))
		read.Box, read.Picture = r.boxOf(mark.At), picture
		if plainMark.MatchString(read.Value) {
			score += read.Confidence
		}
		cells = append(cells, read)
	}
	return cells, score * score / float64(len(cells))
}
