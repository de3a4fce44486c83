package marks_test

import (
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/internal/press"
	"vachak/pipeline/marks/markstest"
)

// drawn is a cover of a kind that Design does not print.
type drawn struct {
	*press.Page
	form *marks.Form
}

func newDrawn() drawn {
	return drawn{press.NewPage("en"), &marks.Form{Name: "drawn", Numerals: "en"}}
}

func (d drawn) field(name string, role marks.Role, box press.Box) {
	r := box.OnBlank()
	d.form.Fields = append(d.form.Fields, marks.Field{Name: name, Role: role, Box: pipeline.Box{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y}})
}

// table draws five questions and a total, each with its printed maximum, across the page or down it.
func (d drawn) table(down bool) {
	for i, texts := range [][3]string{{"Question", "Out of", "Marks"}, {"1", "5"}, {"2", "8"}, {"3", "8"}, {"4", "10"}, {"5", "9"}, {"Total", "40"}} {
		for line, text := range texts {
			box := press.Box{X: 20 + 24*float64(i), Y: 90 + 14*float64(line), W: 24, H: 14}
			if down {
				box.X, box.Y = 50+24*float64(line), 70+14*float64(i)
			}
			if d.Cell(box, text, 4.5); text == "" && i == 6 {
				d.field("total", marks.RoleTotal, box)
			} else if text == "" {
				d.field("a"+strconv.Itoa(i), marks.RoleMark, box)
			}
		}
	}
}

var fiveMarks = map[string]string{"a1": "4", "a2": "7", "a3": "2", "a4": "5", "a5": "6", "total": "24"}

func TestOtherSchoolsTablesWithAndWithoutAForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	formless := must(marks.NewFormlessReader("en"))
	for i, down := range []bool{false, true} {
		d := newDrawn()
		d.table(down)
		sheet := must(markstest.Hand{Ink: markstest.Inks[3*i]}.Fill(d.form, d.Blank(), fiveMarks, rng))
		photo, _ := markstest.Camera{Turn: 170 - 100*float64(i), Taper: 0.15, Blur: 0.7}.Shoot(sheet, rng)
		wantValues(t, read(readerFor(t, d.form, d.Blank()), photo), fiveMarks)
		wantValues(t, read(formless, photo), fiveMarks)
		// The printed maxima add up to the printed total.
		wantProblem(t, read(formless, d.Blank()), marks.NoMarks)
	}
}

func TestEveryTableOfALongCoverIsReadWithoutAForm(t *testing.T) {
	e := newExam(t, marks.Design{Numerals: "en", Questions: 14, Parts: 1, Maxima: []float64{8}, IDDigits: 5})
	values := map[string]string{"a1": "3", "a7": "4", "a8": "5", "a14": "2", "total": "7"}
	sheet := read(must(marks.NewFormlessReader("en")), e.fill(values))
	wantValues(t, sheet, values)
	wantProblem(t, sheet, marks.WrongTotal)
}

func TestRedMarksOnAnUnruledSheet(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	d := newDrawn()
	for i, name := range []string{"a1", "a2", "a3", "a4", "a5", "total"} {
		y := 50 + 22*float64(i)
		d.Text(press.Box{X: 40, Y: y, W: 60, H: 16}, "Question "+strconv.Itoa(i+1), 7, false)
		d.field(name, marks.RoleMark, press.Box{X: 95, Y: y, W: 24, H: 16})
	}
	sheet := must(markstest.Hand{}.Fill(d.form, d.Blank(), fiveMarks, rng))
	for _, line := range []image.Rectangle{image.Rect(150, 0, 153, 1782), image.Rect(540, 940, 740, 944)} {
		draw.Draw(sheet, line, image.NewUniform(color.RGBA{200, 40, 50, 255}), image.Point{}, draw.Src)
	}
	for _, turn := range []float64{6, 100} {
		photo, _ := markstest.Camera{Turn: turn, Taper: 0.1, Shadow: 0.3, Blur: 0.7, Desk: 0.05}.Shoot(sheet, rng)
		got := read(must(marks.NewFormlessReader("en")), photo)
		if wantValues(t, got, fiveMarks); got.Status != marks.Accepted {
			t.Errorf("turned by %v: %v", turn, got.Reasons)
		}
	}
}

func TestADraftFromAPhotoOfABlankReadsTheCover(t *testing.T) {
	design := sixQuestions
	design.IDDigits = 4
	e := newExam(t, design)
	photo, _ := markstest.Camera{Turn: 190, Taper: 0.2, Shadow: 0.3, Blur: 0.7, Desk: 0.05}.Shoot(e.fill(nil), e.rng)
	draft := must(marks.FindCells(photo))
	if want := 4 + 4 + 4*7; len(draft.Cells) != want || len(draft.Form.Fields) != len(e.Form.Fields) {
		t.Fatalf("%d cells, want %d; fields %v", len(draft.Cells), want, draft.Form.Fields)
	}
	for i, want := range e.Form.Fields {
		got := draft.Form.Fields[i]
		if got.Name != want.Name || got.Role != want.Role || got.Question != want.Question || slices.Contains(draft.Cells, got.Box) == (got.Role == marks.RoleID) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	if sheet := read(readerFor(t, draft.Form, draft.Blank), e.fill(sixMarks)); sheet.Sum != 27 || sheet.Fields["total"].Value != "27" {
		t.Errorf("sum %v: %v", sheet.Sum, sheet.Reasons)
	}
}
