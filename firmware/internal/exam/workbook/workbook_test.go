package workbook

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/exam/roster"
	"vachak/pipeline/marks"
)

var must = examtest.Must

const formulaName = `=HYPERLINK("x")`

// smallExam has a sheet of each status, a file that failed, and a missing candidate.
func smallExam(t *testing.T) *exam.Exam {
	e := examtest.Scratch(t, examtest.Form("id a1 a2 total"))
	must(t, e.SetRoster([]roster.Candidate{{ID: "007", Name: "આશા"}, {ID: "1234567890123456", Name: formulaName}, {ID: "3-4"}, {ID: "09", Name: "Bir"}}))
	examtest.Add(t, e, "id=7 a1=3+1.5 a2=x total=5")
	examtest.Add(t, e, "id=1234567890123456 a1=? a2=2 total=9")
	_, err := e.Decide(examtest.Add(t, e, "id=3-4 a1=1 a2=2 total=4").Ref(), exam.UseSum)
	must(t, err)
	_, err = e.Decide(examtest.Add(t, e, "id=09 a1=1 total=1").Ref(), exam.Withdraw)
	must(t, err)
	_, err = e.Add(exam.Scan{Sheet: exam.Unreadable(errors.New("damaged")), Source: "-x\x01.jpg"})
	must(t, err)
	return e
}

func exported(t *testing.T, e *exam.Exam, format Format) *bytes.Buffer {
	var out bytes.Buffer
	must(t, Export(&out, e, format))
	return &out
}

func opened(t *testing.T, e *exam.Exam) *excelize.File {
	book, err := excelize.OpenReader(exported(t, e, XLSX))
	must(t, err)
	t.Cleanup(func() { must(t, book.Close()) })
	return book
}

func wantRows(t *testing.T, rows [][]string, want ...string) {
	t.Helper()
	if len(rows) != len(want) {
		t.Fatalf("got %q, want %q", rows, want)
	}
	for i, row := range rows {
		if got := strings.Join(row, "|"); !strings.HasPrefix(got, want[i]) {
			t.Errorf("row %d is %q, want %q", i+1, got, want[i])
		}
	}
}

func TestWorkbookShowsEverySheetWithoutCalculating(t *testing.T) {
	book := opened(t, smallExam(t))
	for name, want := range map[string][]string{
		"Marks": {
			"Sheet|ID|Name|Status|Sum|Written total|Difference|Result|Notes|a1|a2|Source",
			"1|007|આશા|accepted|4.5|5|0.5|5||4.5|x|camera",
			"2|1234567890123456|" + formulaName + "|NOT CHECKED|2|9|7||a1 is overwritten or cannot be read|?|2",
			"3|3-4||EXAMINER'S SLIP|3|4|1|3|the total in total is 4, but the marks add up to 3; the sum of the marks was taken",
			"5|||NOT CHECKED|||||not read: damaged",
		},
		"Corrections": {"Sheet", "3|3-4|decided|||use_sum", "4|09|decided|||withdraw"},
		"Missing":     {"ID|Name", "09|Bir"},
		"Withdrawn":   {"Sheet", "4|09|Bir|1"},
	} {
		rows, err := book.GetRows(name)
		must(t, err)
		wantRows(t, rows, want...)
	}
	for cell, want := range map[string]string{"E2": "SUM(J2:K2)", "J2": "3+1.5", "C3": ""} {
		if got, _ := book.GetCellFormula("Marks", cell); got != want {
			t.Errorf("%s has the formula %q, want %q", cell, got, want)
		}
	}
}

func TestAnyTextComesBackFromAWorkbook(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"<", "&amp;", "]]>", `"`, " ", "\t", "\n", "=1", "007", "_x0041_", "_x005F", "_", "આશા", "</sheetData>"})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 1, 6).Draw(t, "text"), "")
		var file bytes.Buffer
		err := writeBook(&file, text, []tab{{"Page", []column{{text, 9}}, func(rows *rowWriter) error { return rows.add(plainRow, nil, text) }}})
		if err != nil {
			t.Fatal(err)
		}
		book, err := excelize.OpenReader(&file)
		if err != nil {
			t.Fatal(err)
		}
		defer book.Close()
		if got, err := book.GetCellValue("Page", "B2"); err != nil || got != text {
			t.Fatalf("%q came back as %q (%v)", text, got, err)
		}
	})
}

func TestAnExportIsWholeAndOfOneMoment(t *testing.T) {
	const sheets = 1003 // more than the report packs together
	e := examtest.Scratch(t, examtest.Form("id a1 total"))
	for id := range sheets {
		examtest.Add(t, e, fmt.Sprintf("id=%d a1=1 total=1", id+1))
	}
	report, err := e.Report()
	must(t, err)
	examtest.Add(t, e, "id=1003 a1=2 total=2")
	var text bytes.Buffer
	must(t, write(&text, report, CSV))
	if got := strings.Count(text.String(), ",accepted,"); got != sheets || !strings.Contains(text.String(), "\n1003,1003,") {
		t.Errorf("%d sheets are accepted", got)
	}
}

func TestCSVKeepsTextAsText(t *testing.T) {
	text, marked := strings.CutPrefix(exported(t, smallExam(t), CSV).String(), byteOrderMark)
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || !marked {
		t.Fatalf("%q: %v", text, err)
	}
	wantRows(t, rows, "sheet|id|name|status|sum|written_total|result|notes|a1|a2|source", "1|\t007|આશા|accepted|4.5|5|5||3+1.5|x|camera",
		"2|\t1234567890123456|'"+formulaName+"|review|2|9||", "3|\t3-4||settled|3|4|3|", "5|||review||||not read: damaged|||'-x")
	for text, want := range map[string]string{
		"12": "12", "21CS01": "21CS01", "Mar Thapa": "Mar Thapa", "1E5": "\t1E5", "MAR1": "\tMAR1", " @x": "' @x", "a;=1": "a;'=1", "a-b": "a-b",
	} {
		if got := asText(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestJSONHasEverySheet(t *testing.T) {
	var got struct {
		Version int
		Sheets  []exam.Summary
		History []exam.Entry
	}
	must(t, json.Unmarshal(exported(t, smallExam(t), JSON).Bytes(), &got))
	if got.Version != 1 || len(got.Sheets) != 5 || got.Sheets[0].ID != "007" || got.Sheets[1].Result != nil || got.History[1].Sheet != 4 {
		t.Errorf("got %+v", got)
	}
}

func TestSheetsWithTablesOfTheirOwnShareColumns(t *testing.T) {
	e := examtest.Scratch(t, nil)
	for _, sheet := range [][2]string{{"a1 total", "a1=1 total=1"}, {"a2 a1 b1 total", "a1=2 b1=3 a2=4 total=9"}} {
		_, err := e.Add(exam.Scan{Sheet: examtest.Read(examtest.Form(sheet[0]), sheet[1])})
		must(t, err)
	}
	rows, err := opened(t, e).GetRows("Marks")
	must(t, err)
	wantRows(t, rows, "Sheet|ID|Name|Status|Sum|Written total|Difference|Result|Notes|a1|b1|a2", "1|||accepted|1|1|0|1||1", "2|||accepted|9|9|0|9||2|3|4")
}

func TestFilesRefuseWhatTheyWouldSpoil(t *testing.T) {
	dir := t.TempDir()
	input := filepath.Join(dir, "roster.csv")
	must(t, os.WriteFile(input, nil, 0o644))
	for _, files := range []Files{{CSV: input}, {XLSX: dir}, {XLSX: dir + "/1.JPG"}, {XLSX: dir + "/no/a"}, {XLSX: dir + "/a", CSV: dir + "/a"}} {
		if files.Check(input) == nil {
			t.Errorf("%v was allowed", files)
		}
	}
}

const alwaysCalculate = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
	<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></oor:items>`

// inLibreOffice opens files, and returns the first sheet of each as it is shown.
func inLibreOffice(t *testing.T, paths ...string) (tables [][][]string) {
	if _, err := exec.LookPath("soffice"); err != nil {
		t.Skip("LibreOffice is not installed")
	}
	out := t.TempDir()
	must(t, os.Mkdir(filepath.Join(out, "user"), 0o755))
	must(t, os.WriteFile(filepath.Join(out, "user", "registrymodifications.xcu"), []byte(alwaysCalculate), 0o644))
	args := []string{"-env:UserInstallation=file://" + out, "--headless", "--infilter=CSV:44,34,76", "--convert-to", "csv:Text - txt - csv (StarCalc):44,34,76", "--outdir", out}
	log, err := exec.CommandContext(t.Context(), "soffice", append(args, paths...)...).CombinedOutput()
	for _, path := range paths {
		data, unread := os.ReadFile(filepath.Join(out, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))+".csv"))
		rows, unparsed := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err := errors.Join(err, unread, unparsed); err != nil {
			t.Fatalf("%v\n%s", err, log)
		}
		tables = append(tables, rows)
	}
	return tables
}

// One test covers both, since LibreOffice is slow to start.
func TestLibreOfficeCalculatesTheSumsAndKeepsTheText(t *testing.T) {
	ruled := examtest.Form("a1 a2 a3 a4 a5 a6 b1 b2 b3 s1 s2 s7 total")
	ruled.Best = []marks.Best{{Count: 2, Questions: []string{"2", "4", "7"}}, {Count: 1, Questions: []string{"3", "6"}}}
	random, values := rand.New(rand.NewPCG(1, 2)), []string{"", "", "", "x", "x+x", "?", "0", "2.5", "7", "12", "3+1.5", "x+4", "0.25"}
	var paths []string
	var sums [][]float64
	for i, form := range []*marks.Form{examtest.Form("a1 b1 a2 total"), ruled} {
		e := examtest.Scratch(t, form)
		sums = append(sums, nil)
		for range 150 {
			written := ""
			for _, field := range form.Fields {
				written += " " + field.Name + "=" + values[random.IntN(len(values))]
			}
			sums[i] = append(sums[i], examtest.Add(t, e, written+" total=9").Sum)
		}
		// With the stored values spoilt, only calculating can give the right ones.
		report, err := e.Report()
		must(t, err)
		each := report.EachSheet
		report.EachSheet = func(visit func(*exam.Summary) error) error {
			return each(func(sheet *exam.Summary) error {
				sheet.Sum, sheet.Scores = -1, nil
				return visit(sheet)
			})
		}
		var book bytes.Buffer
		must(t, write(&book, report, XLSX))
		paths = append(paths, filepath.Join(t.TempDir(), fmt.Sprint(i, ".xlsx")))
		must(t, os.WriteFile(paths[i], book.Bytes(), 0o644))
	}
	text := filepath.Join(t.TempDir(), "marks.csv")
	must(t, Files{CSV: text}.Save(smallExam(t)))
	tables := inLibreOffice(t, append(paths, text)...)
	wantRows(t, tables[2], "sheet|id", "1|\t007|આશા", "2|\t1234567890123456|'"+formulaName, "3|\t3-4", "5")
	for i, rows := range tables[:2] {
		for j, want := range sums[i] {
			if got, err := strconv.ParseFloat(rows[j+1][sumColumn], 64); err != nil || math.Abs(got-want) > 1e-9 {
				t.Fatalf("the sum should be %v in\n%q\n%q", want, rows[0], rows[j+1])
			}
		}
	}
}
