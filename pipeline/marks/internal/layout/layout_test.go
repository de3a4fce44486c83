package layout

import (
	"fmt"
	"image"
	"strconv"
	"strings"
	"testing"

	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/marks/internal/tabletest"
)

// table takes rows whose cells are parted by spaces. A dot is an empty cell, and a star marks handwriting.
func table(x, y int, rows ...string) tabletest.Table {
	t := tabletest.Table{At: image.Pt(x, y)}
	for _, row := range rows {
		cells := strings.Fields(row)
		printed, written := make([]string, len(cells)), make([]string, len(cells))
		for i, cell := range cells {
			if text, byHand := strings.CutPrefix(cell, "*"); byHand {
				written[i] = text
			} else if cell != "." {
				printed[i] = cell
			}
		}
		t.Printed, t.Written = append(t.Printed, printed), append(t.Written, written)
	}
	return t
}

// layOut photographs some tables, and describes the fields found as name=text, with any maximum after a slash.
// Its stand-in for the recogniser knows what each cell holds, but reads only numbers, and only upright.
func layOut(degrees float64, blank bool, tables ...tabletest.Table) (string, bool) {
	picture, toPhoto := tabletest.Shoot(tabletest.Paper(tables...), degrees)
	textAt := func(q ruling.Quad) string {
		for _, t := range tables {
			for y, row := range t.Printed {
				for x, printed := range row {
					if ruling.QuadOf(t.Cell(y, x)).Mapped(toPhoto).Gap(q) < 5 {
						return printed + t.Written[y][x]
					}
				}
			}
		}
		return "?"
	}
	cover, ok := Find(ruling.NewPhoto(picture), func(cell ruling.Quad, _ float64) (string, float64) {
		if _, err := strconv.Atoi(textAt(cell)); err != nil {
			return "?", 0.9
		}
		return textAt(cell), 0.99
	}, blank)
	var fields []string
	for _, field := range cover.Fields {
		text := field.Name + "=" + textAt(field.Quad)
		if field.Max > 0 {
			text += fmt.Sprint("/", field.Max)
		}
		fields = append(fields, text)
	}
	return strings.Join(fields, " "), ok
}

func TestMarksAndTheirTotalAreFoundAnyWayUp(t *testing.T) {
	marks := table(90, 150, "No 1 2 3 4 5 Total", "Got *3 *7 . *10 *2 *22")
	for _, degrees := range []float64{0, 40, 90, 180, 265} {
		if got, _ := layOut(degrees, false, marks); got != "a1=3 a2=7 a3= a4=10 a5=2 total=22" {
			t.Errorf("at %g degrees: %s", degrees, got)
		}
	}
}

func TestEachKindOfCoverIsNamed(t *testing.T) {
	totalBox := table(400, 360, "Total *12", "Max *50")
	for name, c := range map[string]struct {
		tables []tabletest.Table
		want   string
	}{
		"questions down the side": {
			[]tabletest.Table{table(200, 60, "No Got", "1 *3", "2 *7", "3 *1", "4 *4", "5 *2", "Total *17")},
			"a1=3 a2=7 a3=1 a4=4 a5=2 total=17",
		},
		"printed maxima": {
			[]tabletest.Table{table(90, 150, "No 1 2 3 Total", "Max 5 10 5 20", "Got *3 *7 *1 *11")},
			"a1=3/5 a2=7/10 a3=1/5 total=11",
		},
		"parts, subtotals and a box for the total": {
			[]tabletest.Table{table(90, 60, "No 1 2 3", "a *3 *1 .", "b *2 . *6", "Total *5 *1 *6"), totalBox},
			"a1=3 a2=1 a3= b1=2 b2= b3=6 t1=5 t2=1 t3=6 total=12 max=50",
		},
		"two sections that each start at 1": {
			[]tabletest.Table{table(90, 60, "No 1 2 3", "Got *3 *1 *2"), table(90, 200, "No 1 2 3", "Got *4 *2 ."), totalBox},
			"a1=3 a2=1 a3=2 a1.2=4 a2.2=2 a3.2= total=12 max=50",
		},
		"a total that does not add up": {
			[]tabletest.Table{table(90, 150, "No 1 2 3 Total", "Got *3 *4 *7 *90")},
			"a1=3 a2=4 a3=7 total=90",
		},
	} {
		if got, _ := layOut(5, false, c.tables...); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestARowOfEmptyBoxesOnABlankIsTheID(t *testing.T) {
	got, _ := layOut(0, true, table(90, 60, ". . . ."), table(90, 200, "No 1 2 3 Total", "Got . . . ."))
	if got != "id=? a1= a2= a3= total=" { // the id spans its boxes, so it is no one cell
		t.Error(got)
	}
}

func TestOneOrTwoBoxesAreNoTable(t *testing.T) {
	for _, tables := range [][]tabletest.Table{nil, {table(200, 200, "Name .")}} {
		if got, ok := layOut(0, false, tables...); ok {
			t.Errorf("found %q", got)
		}
	}
}
