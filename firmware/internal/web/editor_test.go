package web

import (
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"vachak/pipeline/marks"
)

func cellButton(number int) chromedp.CSS {
	return chromedp.CSS(fmt.Sprintf(`.blank [aria-label^="Cell %d:"]`, number))
}

func TestEditAFormFileAndStartAnExam(t *testing.T) {
	p := openTab(t, "")
	p.visit("#form")
	p.sees("h1", "New form")
	p.inspect("new-form")
	p.do(chromedp.SetUploadFiles(chromedp.CSS("[name=form]"), []string{filepath.Join(p.Forms, "Unit-test.toml")}),
		chromedp.SetUploadFiles(chromedp.CSS("[name=blank]"), []string{filepath.Join(p.Forms, "Unit-test-blank.png")}))
	p.press("Open the form")
	p.sees("#news", "10 cells")

	// By keyboard: the second row becomes subtotals.
	p.tabTo("1Q1")
	p.keys(kb.ArrowDown)
	p.do(chromedp.KeyEvent(kb.ArrowRight+kb.ArrowRight+kb.ArrowRight, chromedp.KeyModifiers(chromedp.ModifierShift)))
	p.until(`document.querySelector("[name=cells]").value === "5-8"`)
	p.inspect("editor", "button: Cell 5: mark, question 1, at most 10")
	p.tabTo("Role")
	p.keys(kb.ArrowDown)
	p.tabTo("Questions")
	p.keys(kb.Home + kb.Tab + kb.Tab + kb.Backspace)
	p.press("Give the role")
	p.sees("#news", "Cell 8: subtotal of a question, question 4")

	// By pointer: the first row gets a new maximum.
	p.do(chromedp.DragAndDrop(cellButton(1), cellButton(3)), chromedp.Click(cellButton(4)))
	p.until(`document.querySelector("[name=cells]").value === "1-4"`)
	p.tabTo("Most marks")
	p.keys("7.5" + kb.Enter)
	p.sees("#news", "Cell 4: mark, question 4, at most 7.5")

	p.tabTo("Examiners")
	p.keys(kb.ArrowDown + kb.Tab + kb.ArrowDown)
	p.press("Add a “best of” rule")
	p.keys("2" + kb.Tab + "2-4")
	p.press("Save the form")
	p.sees("#trouble", "another name")
	p.tabTo("Name of the form")
	p.keys("Second term")
	p.press("Save the form")
	p.focusIs("[name=exam]")
	p.inspect("setup", "link: Edit")
	p.keys("Science" + kb.Enter)
	p.sees("main", "Scans go into Science")

	want := testForm()
	want.Best = []marks.Best{{Count: 2, Questions: []string{"2", "3", "4"}}}
	for i := range 4 {
		want.Fields[i].Max = 7.5
		below := &want.Fields[4+i]
		below.Name, below.Role, below.Max = fmt.Sprintf("q%d total", i+1), marks.RoleSubtotal, 0
	}
	got := must(p.Exams.Named("Science")).Form
	if !reflect.DeepEqual(got.Fields, want.Fields) || !reflect.DeepEqual(got.Best, want.Best) || got.Numerals != "gu" || got.Rounding != "up" {
		t.Errorf("the exam's form is %+v", got)
	}
}

func TestMakeAFormFromTheCamera(t *testing.T) {
	p := openTab(t, "")
	p.visit("#form")
	p.sees("h1", "New form")
	p.resize(phoneWidth)
	p.press("Use the camera’s view")
	p.sees("#news", "Check the roles")
	p.until(`[...document.querySelectorAll(".blank button")].every((cell) => cell.getBoundingClientRect().bottom <= cell.closest(".board").getBoundingClientRect().bottom)`)
	p.resize(deskWidth)
	p.tabTo("Chosen cells")
	p.keys("999" + kb.Enter)
	p.sees("#trouble", "no cell 999")

	p.press("Draw a missing cell")
	p.run(`document.querySelector(".board").scrollTo(0, 0) ?? scrollTo(0, 0)`)
	corner := must(chromedp.Run(p.ctx, chromedp.Evaluate[struct{ X, Y float64 }](`(({x, y}) => ({X: x, Y: y}))(document.querySelector(".blank").getBoundingClientRect())`)))
	p.do(chromedp.DragAndDropXY(corner.X+10, corner.Y+10, corner.X+70, corner.Y+50))
	p.tabTo("Role")
	p.keys("Max")
	p.press("Give the role")
	p.sees("#news", "maximum marks")
	p.press("Save the form")
	p.focusIs("[name=exam]")
	fields := must(marks.LoadForm(filepath.Join(p.Forms, "Exam-cover.toml"))).Fields
	if drawn := fields[len(fields)-1]; len(fields) < 9 || drawn.Role != marks.RoleMaximum || drawn.Box[2]-drawn.Box[0] <= drawn.Box[3]-drawn.Box[1] {
		t.Errorf("fields %+v", fields)
	}
}
