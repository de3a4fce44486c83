package marks_test

import (
	"bytes"
	"image/png"
	"testing"

	"vachak/pipeline/marks"
	"vachak/pipeline/profile"
)

func TestWrongCorrectionsNeitherSpoilAClassNorGetASheetAccepted(t *testing.T) {
	e := newExam(t, marks.Design{Numerals: "en", Questions: 3, Parts: 1})
	profiles := profile.NewFolder(t.TempDir())
	mistaught := func(fields ...string) *marks.Reader {
		sheet := read(e.reader, e.fill(map[string]string{"a1": "3", "a2": "3", "a3": "3", "total": "9"}))
		for _, field := range fields {
			var picture bytes.Buffer
			must(0, png.Encode(&picture, sheet.Fields[field].Picture))
			must(profiles.Add("a", must(marks.Example("en", picture.Bytes(), "8"))))
		}
		return e.reader.WithProfile(must(profiles.Load("a")))
	}
	sound := e.fill(map[string]string{"a1": "3", "a2": "4", "a3": "3", "total": "10"})
	if sheet := read(mistaught("a1"), sound); sheet.Status != marks.Accepted || sheet.Sum != 10 {
		t.Errorf("after one wrong correction: %v", sheet.Reasons)
	}
	// The examiner's sum is wrong by just what the examples would put right.
	slipped := e.fill(map[string]string{"a1": "3", "a2": "4", "a3": "2", "total": "14"})
	if sheet := read(mistaught("a1", "a2", "a3"), slipped); sheet.Status != marks.Review {
		t.Errorf("accepted with a1 as %+v", sheet.Fields["a1"].Value)
	}
}
