package covers

import (
	"testing"

	"vachak/pipeline/marks"
)

func TestWrongAcceptancesAreCounted(t *testing.T) {
	form := &marks.Form{Fields: []marks.Field{{Name: "a", Role: marks.RoleMark}, {Name: "total", Role: marks.RoleTotal}}}
	sheet := func(mark, total, readTotal string) scored {
		cells := map[string]marks.Cell{"a": {Value: mark, Confidence: 1}, "total": {Value: readTotal, Confidence: 1}}
		return scored{label{Fields: map[string]string{"a": mark, "total": total}, AddsUp: mark == total}, marks.Check(form, cells)}
	}
	// The second total is misread as the sum of the first sheet, and the third as its own sum.
	got := count([]scored{sheet("3", "3", "3"), sheet("8", "8", "3"), sheet("4", "9", "4")})
	for name, pair := range map[string][2]ratio{
		"marks": {got.marks, {4, 6}}, "accepted": {got.accepted, {1, 2}}, "wrong": {got.wrong, {1, 3}}, "swapped": {got.swapped, {1, 6}},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: %v, want %v", name, pair[0], pair[1])
		}
	}
}
