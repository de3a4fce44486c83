package web

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/pipeline/marks"
)

func TestReviewByKeyboardAlone(t *testing.T) {
	p := openTab(t, "")
	p.scan("id=01 a1=3 a2=1~7 total=10")
	p.scan("id=02 a1=5~6 a2=? total=7.5")
	p.scan("id=03 a1=4 a2=6 b2=2 a3=8 total=21")
	p.visit("")

	p.asks(1, "a2")
	p.inspect("doubt", "navigation: Pages", "heading: Sheet 1 · 01", "textbox: Question 2 (a2)", "image: The handwriting in Question 2 (a2)",
		"status: ", "link: Check 3 waiting", "complementary: Queue and station")
	p.keys("7" + kb.Enter)
	p.asks(2, "a2")
	p.sees("#news", "Sheet 1: accepted, with 10 marks")
	p.expectSheet(1, exam.Accepted, "a2=7")

	p.keys("2,5" + kb.Enter)
	p.sees(".spotlight [role=alert]", "not a mark")
	p.keys("2 1/2" + kb.Enter)
	p.asks(2, "a1")
	p.keys(kb.Enter)

	p.focusIs(`[aria-label="Sheet 3"] .tile [name=a1]`)
	p.expectSheet(2, exam.Accepted, "a2=2.5", "a1=5")
	p.sees(".sum", "20")
	p.inspect("wrong-sum", "textbox: Question 1 (a1)", "textbox: Question 2 (b2)", "textbox: Question 3 (a3)", "textbox: Total")
	p.keys("3" + kb.Enter)
	p.sees(".sum", "19")
	p.sees(".tile", "first read: 4")
	for range 10 {
		p.keys(kb.Enter)
	}
	p.focusIs(".question")
	p.expectSheet(3, exam.Review, "a1=3")
	p.press("Read right: count the sum, 19")
	p.sees("h1", "Nothing to check")
	p.expectSheet(3, exam.Settled, "a1=3", "=use_sum")

	p.press("Look again")
	p.sees("h1", "Sheet 3")
	p.press("First reading and 2 changes")
	p.sees(".history", "a1: 4, a2: 6")
	p.sees(".history", "a1 corrected from 4 to 3")
	p.inspect("settled", "button: Take back the decision")
}

func TestHoldingEnterConfirmsOneCell(t *testing.T) {
	p := openTab(t, "")
	p.scan("id=01 a1=3~8 total=3")
	p.scan("id=02 a1=5~6 total=5")
	p.visit("")
	p.asks(1, "a1")
	p.keys(kb.Enter)
	p.asks(2, "a1")
	p.repeatEnter()
	// Nor does a second press count before the picture could have been seen.
	p.run(`delete document.querySelector("[data-seen]").dataset.seen`)
	p.keys(kb.Enter + "6" + kb.Enter)
	p.sees(".sum", "6")
	p.expectSheet(1, exam.Accepted, "a1=3")
	p.expectSheet(2, exam.Review, "a1=6")
}

func TestOthersNeverTakeTheFocusOrTheTyping(t *testing.T) {
	p := openTab(t, "")
	p.visit("")
	p.sees("h1", "Nothing to check")
	p.inspect("rest")
	first := p.scan("id=01 a1=3~8 total=8.5")
	p.station.set(func() { p.station.snapshot.Words = "check sheet 1" })
	p.sees("[role=status] h1", "1 sheet to check")
	p.keys(kb.Enter)
	p.asks(1, "a1")
	p.keys("8.")
	p.scan("id=02 a1=5~6 total=5")
	p.station.set(func() { p.station.snapshot.Words = "check sheet 2" })
	p.sees(".queue", "Sheet 2")
	must(p.exam.Correct(first.Ref(), map[string]string{"a1": "8"}))
	p.keys("5" + kb.Enter)
	p.sees(".spotlight [role=alert]", "someone else has changed")
	p.expectSheet(1, exam.Review, "a1=8")
	p.keys(kb.Enter)
	p.asks(2, "a1")
	p.expectSheet(1, exam.Accepted, "a1=8", "a1=8.5")
}

func TestUnsavedTypingHoldsBackADecision(t *testing.T) {
	p := openTab(t, "")
	p.scan("id=01 a1=3 total=8")
	p.visit("")
	p.focusIs(".tile [name=a1]")
	p.keys("8")
	p.press("Read right: count the sum")
	p.sees(".tile [role=alert]", "Not saved yet")
	p.keys(kb.Enter)
	p.sees("h1", "Nothing to check")
	p.expectSheet(1, exam.Accepted, "a1=8")
}

func TestSecondScansAndBadPhotos(t *testing.T) {
	p := openTab(t, "")
	p.scan("id=01 a1=3 total=3")
	p.scan("id=01 a1=4 total=4")
	unread := marks.Sheet{Fields: map[string]marks.Cell{}}
	for _, field := range p.exam.Form.Fields {
		unread.Fields[field.Name] = marks.Cell{Value: marks.Illegible}
	}
	unread.Flag(marks.Problem{Code: marks.WrongForm, Text: "wrong form"})
	must(p.exam.Add(exam.Scan{Sheet: unread, Photo: syntheticBlank()}))
	p.visit("#sheet/2")
	p.asks(2, "id")
	p.keys(kb.Enter)
	p.focusIs(".question")
	p.inspect("duplicate", "image: The cover in sheet 1", "image: The cover in sheet 2")
	p.press("Keep this one")
	p.focusIs(`[aria-label="Sheet 3"] .question`)
	p.expectSheet(1, exam.Withdrawn, "=withdraw")
	p.inspect("bad-photo")

	p.tabTo("Q1 (a1)")
	p.keys("6" + kb.Enter)
	p.tabTo("Total")
	p.keys("6" + kb.Enter + "09" + kb.Enter)
	p.sees("#news", "Id saved as 09")
	p.press("The cells still marked")
	p.sees(".question", "These marks match")
	p.press("These marks match")
	p.sees("#news", "Sheet 3: accepted, with 6 marks")

	p.press("Sheets")
	p.sees("tbody", "Withdrawn")
	p.inspect("sheets", "link: Sheet 1")
	p.press("Sheet 1")
	p.sees("h1", "Sheet 1")
	p.press("Restore")
	p.asks(1, "id")
	p.expectSheet(1, exam.Review, "=withdraw", "=restore")
}

func TestResultsAreAlsoInWordsAndTextStaysText(t *testing.T) {
	const markup = `<img src=x onerror="throw 1">`
	p := openTab(t, "")
	for i := range 12 {
		p.scan(fmt.Sprintf("id=%02d a1=%d a2=%d.5 a3=%d total=%d.5", i+1, i%3+1, i%5, i*i%7, i%3+1+i%5+i*i%7))
	}
	list := "Roll no,Name\n"
	for i := range 14 {
		list += fmt.Sprintf("%02d,Candidate %d\n", i+1, i+1)
	}
	path := filepath.Join(t.TempDir(), "roster.csv")
	must(0, os.WriteFile(path, fmt.Appendf(nil, "%s15,%s\n", list, markup), 0o644))
	p.visit("#results")
	p.sees("main", "There is no roster")
	p.do(chromedp.SetUploadFiles(chromedp.CSS("[name=roster]"), []string{path}))
	p.press("Load")
	p.sees("main", "3 of the 15 candidates")
	p.sees(".missing", markup)
	p.inspect("results", "link: Workbook (xlsx)", "link: CSV", "link: JSON", "list: Spread of Question 1", "StaticText: 3 marks: 4 candidates")
	if got := p.run(`[...document.querySelectorAll("a[download]")].map((link) => link.search)`); got != "?exam=1&format=xlsx,?exam=1&format=csv,?exam=1&format=json" {
		t.Errorf("downloads %s", got)
	}
}

func TestThePINOpensTheStation(t *testing.T) {
	p := openTab(t, "482913")
	p.visit("")
	p.focusIs("[name=pin]")
	p.keys("1" + kb.Enter)
	p.sees("[role=alert]", "not the PIN")
	p.inspect("pin", "textbox: The station’s PIN")
	p.focusIs("[name=pin]")
	p.keys("482913" + kb.Enter)
	p.sees("h1", "Nothing to check")
	p.press("Station")
	p.until(`document.querySelector("h1").innerText === "Station" && document.querySelector(".camera img").naturalHeight === %d`, viewSide)
	p.press("Scan")
	p.repeatEnter()
	p.station.set(func() { p.station.snapshot.Lights.Check, p.station.snapshot.Words = panel.Double, "not saved" })
	p.sees("[role=status]", "Last said: not saved")
	p.inspect("station", "StaticText: two flashes: scans are NOT being saved", "button: Back", "image: What the camera sees now")
	if got := p.station.pressed(); !slices.Equal(got, []string{"0 false"}) {
		t.Errorf("presses %q", got)
	}
	p.station.set(func() { p.station.snapshot.Exam, p.station.snapshot.Focus = "", "speed" })
	p.sees("section.card", "Back and Next change the speed.")
	p.press("Lock")
	p.sees("h1", "locked")
}
