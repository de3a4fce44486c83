package marks_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

// This prints a cover, fills it in with synthetic marks, and reads it back. Here must panics on an error.
func ExampleReader_Read() {
	folder := must(os.MkdirTemp("", "form"))
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "form.toml")

	cover := must(marks.Design{Numerals: "en", Questions: 4, Parts: 1}.Print())
	must(cover.Form.Save(path, cover.Blank, marks.SaveOptions{}))
	values := map[string]string{"a1": "3", "a2": "7", "a4": "4", "total": "14"}
	photo := must(markstest.Hand{}.Fill(cover.Form, cover.Blank, values, rand.New(rand.NewPCG(1, 0))))

	reader := must(marks.NewReader(path))
	sheet := must(reader.Read(context.Background(), photo))
	fmt.Println(sheet.Status, sheet.Sum, sheet.Fields["a2"].Value)
	// Output: accepted 14 7
}

func ExampleCheck() {
	form := &marks.Form{Fields: []marks.Field{
		{Name: "a1", Role: marks.RoleMark}, {Name: "a2", Role: marks.RoleMark}, {Name: "total", Role: marks.RoleTotal},
	}}
	cells := map[string]marks.Cell{
		"a1": {Value: "2.5", Confidence: 1}, "a2": {Value: "4", Confidence: 1}, "total": {Value: "7.5", Confidence: 1},
	}
	sheet := marks.Check(form, cells)
	fmt.Println(sheet.Status, sheet.Reasons)

	cells["total"] = marks.Cell{Value: "6.5", Confidence: 1}
	fmt.Println(marks.Check(form, cells).Status)
	// Output:
	// review [the total in total is 7.5, but the marks add up to 6.5]
	// accepted
}

func ExampleCleanValue() {
	for _, typed := range []string{"૨½", "3 + 1", "-", "2,5"} {
		value, err := marks.CleanValue(typed)
		fmt.Printf("%q %v\n", value, err == nil)
	}
	// Output:
	// "2.5" true
	// "3+1" true
	// "x" true
	// "" false
}
