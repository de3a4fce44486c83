// Package examtest makes exams and readings for tests.
package examtest

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
)

const cellSide = 10 // pixels

// Form makes a form from field names. "id" and "total" have those roles; "a2" is a mark of question 2,
// worth up to 20, and "s2" is its subtotal.
func Form(names string) *marks.Form {
	form := &marks.Form{Name: "Test", Blank: "blank.png", Numerals: "en", Rounding: "up"}
	for i, name := range strings.Fields(names) {
		field := marks.Field{Name: name, Role: marks.RoleMark, Question: name[1:], Max: 20, Box: pipeline.Box{i * cellSide, 0, (i + 1) * cellSide, cellSide}}
		if name == "id" || name == "total" {
			field.Role, field.Question, field.Max = marks.Role(name), "", 0
		} else if name[0] == 's' {
			field.Role, field.Max = marks.RoleSubtotal, 0
		}
		form.Fields = append(form.Fields, field)
	}
	return form
}

// Save writes a form file with an empty blank, and returns its path.
func Save(t testing.TB, form *marks.Form) string {
	t.Helper()
	dir := t.TempDir()
	text, err := form.Encode()
	Must(t, err)
	var blank bytes.Buffer
	Must(t, png.Encode(&blank, image.NewGray(image.Rect(0, 0, len(form.Fields)*cellSide, cellSide))))
	Must(t, os.WriteFile(filepath.Join(dir, form.Blank), blank.Bytes(), 0o644))
	Must(t, os.WriteFile(filepath.Join(dir, "form.toml"), text, 0o644))
	return filepath.Join(dir, "form.toml")
}

// Open returns the exams of a data folder, until the test ends.
func Open(t testing.TB, dir string) *exam.Store {
	data := store.NewWriter(dir)
	t.Cleanup(func() { Must(t, data.Close()) })
	return exam.NewStore(data)
}

// Scratch returns an exam in memory, until the test ends.
func Scratch(t testing.TB, form *marks.Form) *exam.Exam {
	t.Helper()
	e, discard, err := exam.NewScratch(form)
	Must(t, err)
	t.Cleanup(func() { Must(t, discard()) })
	return e
}

// Read checks cells given as "id=007 a1=3 total=3". A value that starts with ~ is unsure.
func Read(form *marks.Form, written string) marks.Sheet {
	cells := map[string]marks.Cell{}
	for pair := range strings.FieldsSeq(written) {
		name, value, _ := strings.Cut(pair, "=")
		cell := marks.Cell{Value: value, Confidence: 1}
		if value, unsure := strings.CutPrefix(value, "~"); unsure {
			cell = marks.Cell{Value: value, Confidence: 0.5}
		}
		cells[name] = cell
	}
	return marks.Check(form, cells)
}

// Add stores a sheet, written as for Read.
func Add(t testing.TB, e *exam.Exam, written string) exam.Sheet {
	t.Helper()
	sheet, err := e.Add(exam.Scan{Sheet: Read(e.Form, written), Source: "camera"})
	Must(t, err)
	return sheet
}

// Must ends the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
