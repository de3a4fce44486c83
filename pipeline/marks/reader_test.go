package marks_test

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/oned"
	"github.com/makiuchi-d/gozxing/qrcode"

	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

// exam is a printed cover, with the reader for it.
type exam struct {
	*marks.Printed
	reader *marks.Reader
	rng    *rand.Rand
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readerFor(t testing.TB, form *marks.Form, blank image.Image) *marks.Reader {
	path := filepath.Join(t.TempDir(), "form.toml")
	must(form.Save(path, blank, marks.SaveOptions{}))
	return must(marks.NewReader(path))
}

func newExam(t testing.TB, design marks.Design) exam {
	cover := must(design.Print())
	return exam{cover, readerFor(t, cover.Form, cover.Blank), rand.New(rand.NewPCG(1, 2))}
}

var (
	sixQuestions = marks.Design{Numerals: "en", Questions: 6, Parts: 2}
	sixMarks     = map[string]string{"a1": "3", "a2": "7", "b2": "2", "a4": "5", "a5": "4", "a6": "6", "total": "27"}
)

func (e exam) fill(values map[string]string) *image.RGBA {
	return must(markstest.Hand{}.Fill(e.Form, e.Blank, values, e.rng))
}

func (e exam) box(name string) image.Rectangle {
	return rect(e.Form.Fields[slices.IndexFunc(e.Form.Fields, func(f marks.Field) bool { return f.Name == name })].Box)
}

func rect(box pipeline.Box) image.Rectangle { return image.Rect(box[0], box[1], box[2], box[3]) }

func middle(r image.Rectangle) (x, y float64) {
	return float64(r.Min.X+r.Max.X) / 2, float64(r.Min.Y+r.Max.Y) / 2
}

func read(reader *marks.Reader, photo image.Image) marks.Sheet {
	return must(reader.Read(context.Background(), photo))
}

func wantValues(t *testing.T, sheet marks.Sheet, values map[string]string) {
	t.Helper()
	for name, cell := range sheet.Fields {
		if cell.Value != values[name] {
			t.Errorf("%s is %q, want %q (%v)", name, cell.Value, values[name], sheet.Reasons)
		}
	}
	for name := range values {
		if _, ok := sheet.Fields[name]; !ok {
			t.Errorf("no field %s (%v)", name, sheet.Reasons)
		}
	}
}

func wantProblem(t *testing.T, sheet marks.Sheet, code marks.Code) {
	t.Helper()
	if sheet.Status != marks.Review || !slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool { return p.Code == code }) {
		t.Errorf("%s with %+v, want %s", sheet.Status, sheet.Problems, code)
	}
}

func paint(sheet *image.RGBA, r image.Rectangle, colour color.Color) {
	draw.Draw(sheet, r, image.NewUniform(colour), image.Point{}, draw.Src)
}

func TestEveryFieldIsFoundFromAnyAngle(t *testing.T) {
	e := newExam(t, marks.Design{Numerals: "gu", Questions: 14, Parts: 2, Maxima: []float64{5}, IDDigits: 4})
	for _, turn := range []float64{37, 180, 262} {
		camera := markstest.RandomCamera(e.rng)
		camera.Turn = turn
		photo, toPhoto := camera.Shoot(e.fill(markstest.RandomValues(e.Form, e.rng)), e.rng)
		sheet := read(e.reader, photo)
		for _, field := range e.Form.Fields {
			want, cell := toPhoto(middle(rect(field.Box))), sheet.Fields[field.Name]
			if x, y := middle(rect(cell.Box)); math.Hypot(x-want[0], y-want[1]) > 6 || cell.Picture == nil {
				t.Fatalf("%+v: %s is at %v, want %v (%v)", camera, field.Name, cell.Box, want, sheet.Reasons)
			}
		}
	}
}

func TestOnlyARightSumIsAccepted(t *testing.T) {
	e := newExam(t, sixQuestions)
	photo, _ := markstest.Camera{Turn: 175, Taper: 0.2, Curl: 0.015, Shadow: 0.4, Blur: 0.8, Desk: 0.02}.Shoot(e.fill(sixMarks), e.rng)
	for _, reader := range []*marks.Reader{e.reader, must(marks.NewFormlessReader("en"))} {
		sheet := read(reader, photo)
		if wantValues(t, sheet, sixMarks); sheet.Status != marks.Accepted || sheet.Sum != 27 {
			t.Errorf("%s with a sum of %v: %v", sheet.Status, sheet.Sum, sheet.Reasons)
		}
		// The maximum is the sum, and must not be taken for the total.
		wantProblem(t, read(reader, e.fill(map[string]string{"a1": "3", "a2": "4", "total": "6", "max": "7"})), marks.WrongTotal)
		wantProblem(t, read(reader, e.Blank), marks.NoMarks)
	}
}

func TestATotalBoxThatHasMovedIsFollowed(t *testing.T) {
	e := newExam(t, sixQuestions)
	sheet, shift := e.fill(sixMarks), image.Pt(-20, -38)
	box := e.box("total").Union(e.box("max")).Inset(-4)
	box.Min.X -= box.Dx()
	moved := e.fill(sixMarks)
	paint(moved, box, color.White)
	draw.Draw(moved, box.Add(shift), sheet, box.Min, draw.Src)
	if got, want := rect(read(e.reader, moved).Fields["total"].Box), e.box("total").Add(shift); !got.In(want.Inset(-3)) || !want.In(got.Inset(-3)) {
		t.Errorf("the total is at %v, want %v", got, want)
	}
}

func TestAnotherFormGivesNoValues(t *testing.T) {
	e := newExam(t, marks.Design{Numerals: "en", Questions: 9, Parts: 2})
	for _, other := range []marks.Design{{Questions: 8, Parts: 2}, {Questions: 10, Parts: 2}, {Questions: 9, Parts: 3}, {Questions: 9, Parts: 1}} {
		other.Numerals = "en"
		sheet := read(e.reader, must(other.Print()).Blank)
		wantProblem(t, sheet, marks.WrongForm)
		if again := marks.Check(sheet.Form, sheet.Fields); sheet.Fields["a1"].Value != marks.Illegible || again.Status != marks.Review {
			t.Errorf("%+v: fields %v", other, sheet.Fields)
		}
	}
}

func TestWhatCannotBeSeenIsNeverBlank(t *testing.T) {
	e := newExam(t, sixQuestions)
	skin, empty := color.RGBA{190, 140, 110, 255}, e.box("a3")
	for name, hide := range map[string]func(*image.RGBA){
		"finger": func(sheet *image.RGBA) {
			paint(sheet, empty.Inset(15).Union(e.box("t3").Inset(15).Add(image.Pt(0, 200))), skin)
		},
		"coin":  func(sheet *image.RGBA) { paint(sheet, empty.Inset(18), skin) },
		"slip":  func(sheet *image.RGBA) { paint(sheet, empty.Inset(-10), color.Gray{200}) },
		"glare": func(sheet *image.RGBA) { paint(sheet, empty.Inset(15), color.White) },
	} {
		dim := e.fill(sixMarks)
		draw.Draw(dim, dim.Rect, image.NewUniform(color.NRGBA{A: 55}), image.Point{}, draw.Over)
		hide(dim)
		sheet := read(e.reader, dim)
		if wantProblem(t, sheet, marks.Hidden); sheet.Fields["a3"].Value != marks.Illegible {
			t.Errorf("under a %s, a3 is %+v", name, sheet.Fields["a3"].Value)
		}
	}
}

func TestATableCutByTheFrameIsSaidSo(t *testing.T) {
	e := newExam(t, sixQuestions)
	whole := e.fill(sixMarks)
	for _, frame := range []image.Rectangle{
		image.Rect(e.box("a1").Min.X+70, 0, 9999, 9999), image.Rect(0, 0, e.box("a6").Max.X-50, 9999), image.Rect(0, 0, 9999, e.box("t1").Max.Y-30),
	} {
		for _, reader := range []*marks.Reader{e.reader, must(marks.NewFormlessReader("en"))} {
			wantProblem(t, read(reader, whole.SubImage(frame)), marks.OutOfFrame)
		}
	}
}

func TestPicturesWithNoTable(t *testing.T) {
	e := newExam(t, sixQuestions)
	noise := image.NewGray(image.Rect(0, 0, 500, 400))
	for i := range noise.Pix {
		noise.Pix[i] = uint8(e.rng.IntN(256))
	}
	specks := image.NewGray(image.Rect(0, 0, 3000, 3000))
	for i := range specks.Pix {
		if i%3 > 0 || i/specks.Stride%3 > 0 {
			specks.Pix[i] = 230
		}
	}
	white := image.NewNRGBA(image.Rect(5, 5, 6, 900))
	for _, reader := range []*marks.Reader{e.reader, must(marks.NewFormlessReader("ne"))} {
		wantProblem(t, read(reader, noise), marks.NoTable)
		wantProblem(t, read(reader, specks), marks.NoTable)
		wantProblem(t, read(reader, white), marks.NoTable)
		if _, err := reader.Read(context.Background(), image.NewGray(noise.Rect)); !errors.Is(err, pipeline.ErrTooDark) {
			t.Errorf("black: %v", err)
		}
	}
}

func TestIDsFromBarcodesAndByHand(t *testing.T) {
	e := newExam(t, marks.Design{Numerals: "en", Questions: 3, Parts: 1, IDDigits: 4, Barcode: true})
	for _, c := range []struct {
		writer             gozxing.Writer
		format             gozxing.BarcodeFormat
		code, byHand, want string
	}{
		{nil, 0, "", "0742", "0742"},
		{qrcode.NewQRCodeWriter(), gozxing.BarcodeFormat_QR_CODE, "GJ/0042", "", "GJ/0042"},
		{oned.NewCode128Writer(), gozxing.BarcodeFormat_CODE_128, "A-0742", "0742", "A-0742"},
		{oned.NewCode39Writer(), gozxing.BarcodeFormat_CODE_39, "0555", "0742", ""},
	} {
		sheet := e.fill(map[string]string{"id": c.byHand, "a1": "3", "a2": "4", "total": "7"})
		if room := rect(e.Form.Fields[0].Barcode).Inset(10); c.writer != nil {
			draw.Draw(sheet, room, must(c.writer.Encode(c.code, c.format, room.Dx(), room.Dy(), nil)), image.Point{}, draw.Src)
		}
		photo, _ := markstest.Camera{Turn: 200, Taper: 0.1, Shadow: 0.3, Blur: 0.6}.Shoot(sheet, e.rng)
		if got := read(e.reader, photo); c.want == "" {
			wantProblem(t, got, marks.IDsDisagree)
		} else if got.ID != c.want {
			t.Errorf("id %q, want %q (%v)", got.ID, c.want, got.Reasons)
		}
	}
}
