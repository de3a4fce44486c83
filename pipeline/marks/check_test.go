package marks

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func rulesForm() *Form {
	return &Form{Rounding: "up", Fields: []Field{
		{Name: "1a", Role: RoleMark, Question: "1", Max: 5}, {Name: "1b", Role: RoleMark, Question: "1"},
		{Name: "sub1", Role: RoleSubtotal, Question: "1"},
		{Name: "2", Role: RoleMark}, {Name: "3", Role: RoleMark}, {Name: "4", Role: RoleMark},
		{Name: "total", Role: RoleTotal}, {Name: "max", Role: RoleMaximum},
	}, Best: []Best{{Count: 2, Questions: []string{"2", "3", "4"}}}}
}

// cellsFrom reads "2=5 3=4|7@0.3": field 2 is surely 5, and field 3 is 4 but for a chance of 0.3 that it is 7.
func cellsFrom(text string) map[string]Cell {
	cells := map[string]Cell{}
	for _, entry := range strings.Fields(text) {
		name, value, _ := strings.Cut(entry, "=")
		value, other, unsure := strings.Cut(value, "|")
		cell := Cell{Value: value, Confidence: 1}
		if unsure {
			other, chance, _ := strings.Cut(other, "@")
			p, _ := strconv.ParseFloat(chance, 64)
			cell.Confidence, cell.Others = 1-p, []Guess{{other, p}}
		}
		cells[name] = cell
	}
	return cells
}

func TestCheckVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		cells string
		sum   float64
		want  []Code
	}{
		"adds up":                    {"1a=3 1b=2 sub1=5 2=4 3=x total=9 max=20", 9, nil},
		"rounded up":                 {"1a=2.5 total=3", 2.5, nil},
		"not rounded":                {"1a=2.5 total=2.5", 2.5, nil},
		"rounded down":               {"1a=2.5 total=2", 2.5, []Code{WrongTotal}},
		"several in a cell":          {"2=3+1.5 3=0.5 total=5", 5, nil},
		"best two":                   {"2=1 3=6 4=5 total=11", 11, nil},
		"all three added":            {"2=1 3=6 4=5 total=12", 11, []Code{WrongTotal}},
		"only a subtotal":            {"sub1=4 total=4", 4, nil},
		"wrong subtotal":             {"1a=3 1b=2 sub1=6 total=5", 5, []Code{WrongSubtotal}},
		"over its maximum":           {"1a=6 total=6", 6, []Code{OverMaximum}},
		"total over the maximum":     {"2=30 total=30 max=25", 30, []Code{OverMaximum}},
		"no total":                   {"2=3", 3, []Code{NoTotal}},
		"nothing written":            {"total=0", 0, []Code{NoMarks}},
		"illegible":                  {"2=? 3=4 total=4", 4, []Code{NotANumber}},
		"total backs a close call":   {"2=3|5@0.2 3=4 total=7", 7, nil},
		"too close for the total":    {"2=3|5@0.45 3=4 total=7", 7, []Code{Unsure}},
		"marks do not back a total":  {"2=3 3=4 total=7|1@0.3", 7, []Code{Unsure}},
		"total favours the rival":    {"2=3|5@0.35 3=4 total=9", 7, []Code{WrongTotal, Unsure}},
		"rounding hides a half":      {"2=3|2.5@0.2 total=3", 3, []Code{Unsure}},
		"best-of hides a doubt":      {"2=1|2@0.2 3=6 4=5 total=11", 11, []Code{Unsure}},
		"blank or zero":              {"2=|0@0.2 3=4 total=4", 4, []Code{Unsure}},
		"blank or struck is no risk": {"2=|x@0.45 3=4 total=4", 4, nil},
		"two doubts that cancel":     {"2=3|5@0.15 3=4|2@0.15 total=7", 7, []Code{Unsure, Unsure}},
	} {
		sheet := Check(rulesForm(), cellsFrom(c.cells))
		var got []Code
		for _, problem := range sheet.Problems {
			got = append(got, problem.Code)
		}
		if !slices.Equal(got, c.want) || sheet.Sum != c.sum || (sheet.Status == Accepted) != (c.want == nil) || len(sheet.Reasons) != len(got) {
			t.Errorf("%s: %s with sum %v and %v; want sum %v and %v", name, sheet.Status, sheet.Sum, sheet.Reasons, c.sum, c.want)
		}
	}
}

func TestCheckHoldsAnIDToItsOwnConfidence(t *testing.T) {
	form := rulesForm()
	form.Fields = append(form.Fields, Field{Name: "id", Role: RoleID})
	for id, want := range map[string]Status{"0042": Accepted, "AB-7": Accepted, "0042|0047@0.1": Review, "": Review, "?": Review} {
		sheet := Check(form, cellsFrom("2=3 total=3 id="+id))
		if sheet.Status != want || (want == Accepted && sheet.ID != id) {
			t.Errorf("id %q: %s as %q, %v", id, sheet.Status, sheet.ID, sheet.Reasons)
		}
	}
}

func TestNoRivalReadingRescuesAWrongTotal(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		a, b, slip := rng.IntN(9), rng.IntN(9), 1+rng.IntN(5)
		cells := cellsFrom("3=" + strconv.Itoa(b) + " total=" + strconv.Itoa(a+b+slip))
		doubt := rng.Float64() / 2
		cells["2"] = Cell{Value: strconv.Itoa(a), Confidence: 1 - doubt, Others: []Guess{{strconv.Itoa(a + slip), doubt}}}
		if sheet := Check(rulesForm(), cells); sheet.Status == Accepted || sheet.Fields["2"].Value != strconv.Itoa(a) {
			t.Fatalf("%d + %d with a slip of %d: %+v", a, b, slip, sheet)
		}
	}
}
