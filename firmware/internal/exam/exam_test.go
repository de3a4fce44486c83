package exam_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
)

func TestAnExamKeepsItsOwnForm(t *testing.T) {
	exams := examtest.Open(t, t.TempDir())
	first, second := examtest.Save(t, examtest.Form(withoutID)), examtest.Save(t, examtest.Form(withID))
	_, err := exams.Start("Maths", first, "")
	must(t, err)
	e, err := exams.Start(" maths ", second, "")
	must(t, err)
	examtest.Add(t, e, "id=1 a1=1 total=1")
	if _, err := exams.Start("Maths", first, ""); !errors.Is(err, exam.ErrOtherForm) {
		t.Errorf("changing the form of an exam with sheets gave %v", err)
	}
	must(t, os.RemoveAll(filepath.Dir(second)))
	e, err = exams.Start("Maths", "", "")
	must(t, err)
	if form, err := marks.LoadForm(e.FormPath()); err != nil || len(form.Fields) != 4 || e.ID != 1 {
		t.Errorf("exam %d has the form %v (%v)", e.ID, form, err)
	}
	for _, bad := range [][3]string{{" ", "", ""}, {"a\x00", "", ""}, {"New", second, ""}, {"New", "", "fr"}} {
		if _, err := exams.Start(bad[0], bad[1], bad[2]); !isRefusal(err) {
			t.Errorf("%q gave %v", bad, err)
		}
	}
}

func pictured(form *marks.Form, written string, shade uint8) exam.Scan {
	scan := exam.Scan{Sheet: examtest.Read(form, written)}
	photo := image.NewGray(image.Rect(0, 0, 3840, 16))
	photo.Pix[0], scan.Photo = shade, photo
	cell := scan.Sheet.Fields["a2"]
	cell.Picture, cell.Box = image.NewGray(image.Rect(0, 0, 30, 20)), pipeline.Box{100, 2, 200, 8}
	scan.Sheet.Fields["a2"] = cell
	return scan
}

func widthOf(t *testing.T) func([]byte, error) int {
	return func(picture []byte, err error) int {
		t.Helper()
		must(t, err)
		header, err := jpeg.DecodeConfig(bytes.NewReader(picture))
		must(t, err)
		return header.Width
	}
}

func TestPicturesAreKeptAndTheSameOneIsFlagged(t *testing.T) {
	h := newHall(t, withoutID)
	for i, shade := range []uint8{1, 2, 3, 4, 1} {
		_, err := h.Add(pictured(h.Form, fmt.Sprintf("a1=%d total=%[1]d", i), shade))
		must(t, err)
	}
	h.stands("review duplicate", "accepted 1", "accepted 2", "accepted 3", "review duplicate")
	width, cell := widthOf(t), h.sheet(2).Cells[1]
	if width(h.Photo(2)) != 1920 || width(h.CellPicture(2, "a2")) != 30 || !cell.Pictured || cell.Box != (pipeline.Box{50, 1, 100, 4}) {
		t.Errorf("the cell is %+v", cell)
	}
	if _, err := h.CellPicture(2, "a1"); !errors.Is(err, exam.ErrNotFound) {
		t.Errorf("a cell with no picture gave %v", err)
	}
}

func TestASheetWhosePicturesCannotBeWrittenIsNotStored(t *testing.T) {
	h := newHall(t, withoutID)
	must(t, os.WriteFile(filepath.Join(h.dir, "exams/1/000"), nil, 0o644))
	scan := pictured(h.Form, "a1=1 total=1", 1)
	scan.FileKey = "cover.jpg"
	beside := store.NewReader(h.dir)
	defer beside.Close()
	if _, err := h.Add(scan); err == nil || isRefusal(err) || beside.Seen(scan.FileKey) {
		t.Fatalf("got %v", err)
	}
	h.stands()
}

func TestListPagesBothWays(t *testing.T) {
	h := newHall(t, withID, "id=1 a1=1 total=2", "id=2 a1=1 total=1", "id=3 a1=1 total=2", "id=4 a1=1 total=2")
	for want, query := range map[string]exam.Query{
		"[1 3]": {Status: exam.Review, Limit: 2}, "[4]": {Status: exam.Review, After: 3},
		"[2 1]": {Newest: true, After: 3}, "[3]": {ID: "003"},
	} {
		page, err := h.List(query)
		var numbers []int64
		for _, sheet := range page {
			numbers = append(numbers, sheet.Number)
		}
		if err != nil || fmt.Sprint(numbers) != want {
			t.Errorf("%+v gave %v (%v), want %s", query, numbers, err, want)
		}
	}
}

func TestSpreadCountsOnlyCheckedSheets(t *testing.T) {
	h := newHall(t, "a1 b1 s1 a2 total", "a1=1 b1=2 s1=3 a2=x total=3", "s1=3 a2=1+1 total=5", "a1=6 total=6", "a1=9 total=1")
	spread, err := h.Spread()
	if got := fmt.Sprint(spread.Questions, spread.Results.Bars); err != nil || got != "[{1 3 4 [{3 2} {6 1}]} {2 1 2 [{2 1}]}] [{3 1} {5 1} {6 1}]" {
		t.Errorf("got %s (%v)", got, err)
	}
}
