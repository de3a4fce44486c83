package main

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/exam/examtest"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

// examCovers prints a form, writes a roster, and photographs five synthetic covers into a folder:
// two that add up, one that does not, the second candidate again, and a damaged file.
func (b *bench) examCovers(folder string) (paths []string) {
	must := func(err error) { examtest.Must(b.t, err) }
	printed, err := marks.Design{Title: "Maths", Numerals: "en", Questions: 3, Parts: 1, IDDigits: 3}.Print()
	must(err)
	_, err = printed.Form.Save(b.path("form.toml"), printed.Blank, marks.SaveOptions{})
	must(err)
	must(os.Mkdir(b.path(folder), 0o755))
	b.write("roster.csv", []byte("Class 10\nSeat No;Name\n૨૩;આશા\n45;Bir\n63;Chandra\n72;Dev\n"))
	for i, written := range [][]string{{"023", "3", "4", "2", "9"}, {"045", "9", "6", "8", "23"}, {"063", "4", "2", "3", "6"}, {"045", "3", "3", "2", "8"}} {
		values, next := map[string]string{}, 1
		for _, field := range printed.Form.Fields {
			switch field.Role {
			case marks.RoleID:
				values[field.Name] = written[0]
			case marks.RoleMark:
				values[field.Name], next = written[next], next+1
			case marks.RoleTotal:
				values[field.Name] = written[4]
			}
		}
		random := rand.New(rand.NewPCG(uint64(i), 1))
		sheet, err := markstest.Hand{}.Fill(printed.Form, printed.Blank, values, random)
		must(err)
		photo, _ := markstest.Camera{Turn: 90*float64(i) + 3, Desk: 0.05}.Shoot(sheet, random)
		var encoded bytes.Buffer
		must(jpeg.Encode(&encoded, photo, &jpeg.Options{Quality: 90}))
		b.write(fmt.Sprintf("%s/%d.jpg", folder, i+1), encoded.Bytes())
	}
	b.write(folder+"/5.jpg", []byte("not a picture"))
	for i := range 5 {
		paths = append(paths, b.path(fmt.Sprintf("%s/%d.jpg", folder, i+1)))
	}
	return paths
}

// examRows are what those covers come to. How sure the model is of the first is not the point here.
var examRows = []string{
	"Sheet|ID|Name|Status|Sum|Written total|Difference|Result|Notes",
	"1|023|આશા|*|9|9|0|*|*|3|4|2",
	"2|045|Bir|NOT CHECKED|23|23|0||sheet 4 has the same id",
	"3|063|Chandra|NOT CHECKED|9|6|-3||the total in total is 6, but the marks add up to 9",
	"4|045|Bir|NOT CHECKED|8|8|0||sheet 2 has the same id",
	"5|||NOT CHECKED|||||not read: ",
}

// wantWorkbook checks how each row starts. A * stands for any cell.
func (b *bench) wantWorkbook(name, sheet string, want ...string) {
	b.t.Helper()
	book, err := excelize.OpenFile(b.path(name))
	examtest.Must(b.t, err)
	defer book.Close()
	rows, err := book.GetRows(sheet)
	if err != nil || len(rows) != len(want) {
		b.t.Fatalf("%s has %q (%v), want %q", sheet, rows, err, want)
	}
	for i, row := range rows {
		start := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(want[i]), `\*`, "[^|]*"))
		if got := strings.Join(row, "|"); !start.MatchString(got) {
			b.t.Errorf("row %d of %s is %q, want %q", i+1, sheet, got, want[i])
		}
	}
}

// command runs one that takes no settings, and returns what it printed.
func (b *bench) command(wantStatus int, args ...string) string {
	b.t.Helper()
	var out, log strings.Builder
	if status := execute(b.t.Context(), args, cli.Streams{In: strings.NewReader(""), Out: &out, Log: &log}); status != wantStatus {
		b.t.Fatalf("%q gave status %d:\n%s%s", args, status, &out, &log)
	}
	return out.String() + log.String()
}

// page asks the bench's own review page.
func (b *bench) page(method, route, body string) []byte {
	b.t.Helper()
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(b.log.String())
	request, err := http.NewRequestWithContext(b.t.Context(), method, address+route, strings.NewReader(body))
	examtest.Must(b.t, err)
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Origin", address)
	response, err := http.DefaultClient.Do(request)
	examtest.Must(b.t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		b.t.Fatalf("%s gave %s: %s", route, response.Status, answer)
	}
	return answer
}

// Nothing is a stand-in: the covers go through the folder, reader, store, voice and review page.
func TestCoversThroughTheStationToAMergedWorkbook(t *testing.T) {
	b := newBench(t, deskSettings+"scan.mode = 'marks'\nexam = {name = 'Maths', form = 'form.toml', roster = 'roster.csv'}")
	b.examCovers("inbox")
	b.start()
	b.waitForLog("saved as sheet 5")
	b.command(0, "export", "--data", b.path("data"), "--xlsx", b.path("hall.xlsx"))
	b.wantWorkbook("hall.xlsx", "Marks", examRows...)
	b.wantWorkbook("hall.xlsx", "Missing", "ID|Name", "72|Dev")
	if _, _, err := image.Decode(bytes.NewReader(b.page("GET", "/api/picture?exam=1&sheet=3&field=total", ""))); err != nil {
		t.Errorf("the picture of a cell: %v", err)
	}

	merge := func(want string) {
		t.Helper()
		if got := b.command(0, "merge", "--into", b.path("office"), b.path("data")); !strings.Contains(got, want) || !strings.Contains(got, "conflict: sheet 4") {
			t.Errorf("merge printed %q, want %q and the duplicate", got, want)
		}
	}
	merge("5 sheets added, 0 updated")
	b.page("POST", "/api/press", `{"button": "back"}`)
	b.waitForLog("sheet 5: withdrawn")
	b.page("POST", "/api/sheet?exam=1&sheet=1", `{"values": {"id": "023", "a1": "3", "a2": "4", "a3": "2", "total": "૯"}}`)
	merge("0 sheets added, 2 updated")
	b.command(0, "export", "--data", b.path("office"), "--exam", "maths", "--xlsx", b.path("all.xlsx"))
	b.wantWorkbook("all.xlsx", "Marks", append([]string{examRows[0], "1|023|આશા|accepted|9|9|0|9||3|4|2"}, examRows[2:5]...)...)
	b.wantWorkbook("all.xlsx", "Withdrawn", "Sheet", "5")

	if got := b.command(exitFailed, "export", "--data", b.path("office"), "--exam", "Art", "--json"); !strings.Contains(got, `"Maths"`) {
		t.Errorf("an unknown exam gave %q", got)
	}
	b.command(exitFailed, "merge", "--into", b.path("office"), b.path("office"), b.path("inbox"))
}

func TestMarksWritesTheSameWorkbookWithNoStation(t *testing.T) {
	b := newBench(t, "")
	args := append([]string{"marks", "--form", b.path("form.toml"), "--roster", b.path("roster.csv"), "--xlsx", b.path("out.xlsx")}, b.examCovers("covers")...)
	if got := b.command(exitFailed, args...); !strings.Contains(got, "- sheet 2 has the same id") || !strings.Contains(got, "check sheet 2") {
		t.Errorf("printed %s", got)
	}
	b.wantWorkbook("out.xlsx", "Marks", examRows...)
}

func TestABusyPortDoesNotStopTheStation(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	examtest.Must(t, err)
	defer taken.Close()
	b := newBench(t, "")
	b.write("station.toml", fmt.Appendf(nil, "storage.folder = 'data'\nweb.listen = '%s'\n%s", taken.Addr(), deskSettings))
	b.start()
	b.waitForLog("there is no review page")
	b.waitForLog("[Ready: on]")
}

func TestANewExamsBadFileStopsTheStation(t *testing.T) {
	for _, key := range []string{"exam.form", "exam.roster"} {
		b := newBench(t, deskSettings+key+" = 'absent'")
		if status := b.run(t.Context(), "q", "run"); status != exitFailed || !strings.Contains(b.log.String(), key) {
			t.Errorf("status %d:\n%s", status, &b.log)
		}
	}
}
