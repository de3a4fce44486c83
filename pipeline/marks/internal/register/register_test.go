package register

import (
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/marks/internal/tabletest"
)

// The rules of this table look the same upside down, so only its print tells which cell is which.
var table = tabletest.Table{At: image.Pt(90, 150), Printed: [][]string{
	{"No", "1", "2", "3", "4", "5", "Sum"},
	{"a", "", "", "", "", "", ""},
	{"b", "", "", "", "", "", ""},
}}

var boxes = []image.Rectangle{table.Cell(1, 1), table.Cell(1, 3), table.Cell(2, 6)}

func templateOf(t *testing.T) *Template {
	t.Helper()
	template, err := NewTemplate(tabletest.Paper(table), boxes)
	if err != nil {
		t.Fatal(err)
	}
	return template
}

func TestEachBoxIsFoundUprightAtAnyAngle(t *testing.T) {
	template, filled := templateOf(t), table
	filled.Written = [][]string{nil, {"", "3", "7", "", "10"}, {"", "", "2", "", "", "", "22"}}
	for _, degrees := range []float64{0, 33, 90, 180, 251} {
		picture, toPhoto := tabletest.Shoot(tabletest.Paper(filled), degrees)
		found := template.Find(ruling.NewPhoto(picture))
		if found.Verdict != Fits || len(found.Boxes) != len(boxes) {
			t.Fatalf("at %g degrees: verdict %d, with %d boxes", degrees, found.Verdict, len(found.Boxes))
		}
		for i, box := range found.Boxes {
			if gap := box.Gap(ruling.QuadOf(boxes[i]).Mapped(toPhoto)); gap > 2.5 || box.Visibility != ruling.Clear {
				t.Errorf("at %g degrees: box %d is %.1f pixels off, with visibility %d", degrees, i, gap, box.Visibility)
			}
		}
	}
}

func TestWhatIsNotTheWholeFormDoesNotFit(t *testing.T) {
	changed := func(change func(row int, cells []string) []string) image.Image {
		other := tabletest.Table{At: table.At}
		for row, cells := range table.Printed {
			other.Printed = append(other.Printed, change(row, append([]string(nil), cells...)))
		}
		return tabletest.Paper(other)
	}
	template := templateOf(t)
	for name, c := range map[string]struct {
		picture image.Image
		want    Verdict
	}{
		"bare paper":      {tabletest.Paper(), NoTable},
		"a column more":   {changed(func(_ int, cells []string) []string { return append(cells, "") }), WrongForm},
		"a column fewer":  {changed(func(_ int, cells []string) []string { return cells[:6] }), WrongForm},
		"only the rules":  {changed(func(_ int, cells []string) []string { return make([]string, len(cells)) }), WrongForm},
		"its end cut off": {tabletest.Paper(table).SubImage(image.Rect(0, 0, table.Cell(0, 6).Min.X+30, 480)), OutOfFrame},
	} {
		found := template.Find(ruling.NewPhoto(c.picture))
		if found.Verdict != c.want || c.want != OutOfFrame && found.Boxes != nil {
			t.Errorf("%s: verdict %d with %d boxes, want %d", name, found.Verdict, len(found.Boxes), c.want)
		}
	}
}

func TestACoveredBoxIsHiddenAndTheRestAreNot(t *testing.T) {
	paper := tabletest.Paper(table)
	draw.Draw(paper, boxes[1].Inset(-8), image.NewUniform(color.RGBA{190, 140, 110, 255}), image.Point{}, draw.Src)
	found := templateOf(t).Find(ruling.NewPhoto(paper))
	if found.Verdict != Fits {
		t.Fatalf("verdict %d", found.Verdict)
	}
	for i, want := range []ruling.Visibility{ruling.Clear, ruling.Hidden, ruling.Clear} {
		if got := found.Boxes[i].Visibility; got != want {
			t.Errorf("box %d has visibility %d, want %d", i, got, want)
		}
	}
}

func TestABlankNeedsRuledCellsUnderItsBoxes(t *testing.T) {
	if _, err := NewTemplate(tabletest.Paper(), boxes); err == nil {
		t.Error("bare paper was taken as a form")
	}
	if _, err := NewTemplate(tabletest.Paper(table), []image.Rectangle{image.Rect(20, 380, 80, 420)}); err == nil {
		t.Error("a box outside every table was accepted")
	}
}

func TestTheFitRecoversAPerspectiveMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 100 {
		corners := ruling.Rect(0, 0, 900, 600).Mapped(func(p r2.Vec) r2.Vec { return r2.Add(p, r2.Vec{X: 150 * rng.Float64(), Y: 150 * rng.Float64()}) })
		want := geometry.Scale(1.0/640, 1.0/480).Then(geometry.OntoQuad(corners)).Then(geometry.Turn(7 * rng.Float64()))
		cell := func(i int) ruling.Quad { return ruling.QuadOf(table.Cell(i/7, i%7)) }
		fit := newHomographyFit(cell(0), cell(0).Mapped(want.Apply))
		for i := 1; i < 21; i++ {
			fit.add(cell(i), cell(i).Mapped(want.Apply))
		}
		if gap := cell(20).Mapped(fit.solve().Apply).Gap(cell(20).Mapped(want.Apply)); gap > 0.5 {
			t.Fatalf("the far cell is %.2f pixels off under %v", gap, want)
		}
	}
}
