package web

import (
	"archive/zip"
	"encoding/json"
	"image"
	"io/fs"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/marks"
)

const firstSheet = "/api/sheet?exam=1&sheet=1"

func TestACorrectionIsKeptWithTheFirstReading(t *testing.T) {
	r := newRig(t, "")
	r.scan("id=07 a1=3 a2=1~7 total=5.5")
	r.expect(r.ask("POST "+firstSheet, `{"values": {"a2": "2,5"}}`), http.StatusBadRequest, "type a number")
	r.expect(r.ask("POST "+firstSheet, `{"values": {"a2": "૨½"}, "by": "clerk"}`), http.StatusOK, `"status":"accepted"`)
	r.expect(r.ask("POST "+firstSheet, `{"values": {"a2": "9"}}`), http.StatusConflict, "look at it again")
	sheet := r.sheet(1)
	if len(sheet.History) != 1 || sheet.History[0].Old != "1" || sheet.History[0].New != "2.5" || sheet.History[0].By != "clerk" {
		t.Errorf("history %+v", sheet.History)
	}
	r.expect(r.ask("GET "+firstSheet, ""), http.StatusOK, `"first":{"value":"1"`)
}

func TestBadRequestsSayWhatToDo(t *testing.T) {
	r := newRig(t, "")
	r.scan("id=07 a1=3~8 total=4")
	for _, bad := range []struct {
		route, body string
		status      int
		advice      string
	}{
		{"GET /api/sheet?exam=1&sheet=2", "", 404, "Choose one"},
		{"GET /api/progress?exam=9", "", 404, "Choose one"},
		{"GET /api/sheets?exam=one", "", 400, "whole number"},
		{"GET /api/picture?exam=1&sheet=1&field=z", "", 404, "not found"},
		{"GET /api/export?exam=1&format=pdf", "", 400, "xlsx, csv or json"},
		{"GET /api/form?file=../" + filepath.Base(r.Forms) + "/Unit-test", "", 404, "no form"},
		{"GET /script/", "", 404, "no such file"},
		{"POST " + firstSheet, "{", 400, "Reload"},
		{"POST " + firstSheet, "{}", 400, "values or a decision"},
		{"POST " + firstSheet, `{"decision": "use_sum"}`, 400, "not a choice"},
		{"POST " + firstSheet, strings.Repeat(" ", mostJSON+1), 413, "at most 64 kB"},
		{"POST /api/press", `{"button": "quit"}`, 400, "no button"},
		{"POST /api/exams", `{"name": " "}`, 400, "name must be"},
		{"POST /api/exams", `{"name": "Maths,  class 10"}`, 409, "already an exam"},
		{"POST /api/form", `{}`, 400, "Give the form a name"},
		{"POST /api/roster?exam=1", "07", 400, "could not be read"},
	} {
		r.expect(r.ask(bad.route, bad.body), bad.status, bad.advice)
	}
	if sheet := r.sheet(1); len(sheet.History) > 0 {
		t.Errorf("history %+v", sheet.History)
	}
}

func TestTheCameraViewIsSmall(t *testing.T) {
	r := newRig(t, "")
	frame, _, err := image.DecodeConfig(strings.NewReader(r.ask("GET /api/frame", "").body))
	if err != nil || frame.Height != viewSide {
		t.Errorf("frame %+v, %v", frame, err)
	}
	r.station.set(func() { r.station.frame = nil })
	r.expect(r.ask("GET /api/frame", ""), http.StatusNoContent, "")
	r.expect(r.ask("POST /api/form/capture", ""), http.StatusConflict, "upload a photo")
}

func TestRosterAndDownloads(t *testing.T) {
	r := newRig(t, "")
	r.scan("id=007 a1=3 total=3")
	r.expect(r.upload("/api/roster?exam=1", map[string][]byte{"roster": []byte("\ufeffRoll no;Name\r\n007;Seven\r\n008;Eight\r\n")}), http.StatusOK, `"count":2`)
	r.expect(r.upload("/api/roster?exam=1", map[string][]byte{"roster": nil}), http.StatusBadRequest, "not loaded")
	r.expect(r.ask("GET /api/missing?exam=1", ""), http.StatusOK, `[{"id":"008","name":"Eight"}]`)
	r.expect(r.ask("GET /api/sheets?exam=1&id=%E0%AB%AD", ""), http.StatusOK, "Seven")
	for format, content := range map[string]string{"xlsx": "xl/worksheets", "csv": "007", "json": `"007"`} {
		got := r.expect(r.ask("GET /api/export?exam=1&format="+format, ""), http.StatusOK, content)
		if _, file, _ := mime.ParseMediaType(got.header.Get("Content-Disposition")); file["filename"] != "Maths-class-10."+format {
			t.Errorf("%s is sent as %v", format, file)
		}
	}
}

func TestAFormGoesOutAndComesBack(t *testing.T) {
	r := newRig(t, "")
	packed := r.expect(r.ask("GET /api/form/zip?file=Unit-test", ""), http.StatusOK, "").body
	archive := must(zip.NewReader(strings.NewReader(packed), int64(len(packed))))
	files := map[string][]byte{"form": must(fs.ReadFile(archive, "Unit-test.toml")), "blank": must(fs.ReadFile(archive, "Unit-test-blank.png"))}
	var edited draft
	must(0, json.Unmarshal([]byte(r.expect(r.upload("/api/form/upload", files), http.StatusOK, "").body), &edited))

	r.expect(r.ask("POST /api/form", asJSON(edited)), http.StatusConflict, "another name")
	r.expect(r.ask("POST /api/form?replace=Unit-test", asJSON(edited)), http.StatusOK, "Unit-test")
	edited.Form.Name = "../ગણિત"
	r.expect(r.ask("POST /api/form", asJSON(edited)), http.StatusOK, `"ગણિત"`)
	if saved := must(marks.LoadForm(filepath.Join(r.Forms, "ગણિત.toml"))); !reflect.DeepEqual(saved.Fields, testForm().Fields) {
		t.Errorf("saved %+v", saved.Fields)
	}
	edited.Form.Fields[0].Box[2] = edited.Width + 1
	r.expect(r.ask("POST /api/form?replace=ગણિત", asJSON(edited)), http.StatusBadRequest, "off the blank")
	r.expect(r.upload("/api/form/upload", map[string][]byte{"blank": files["form"]}), http.StatusBadRequest, "JPEG or PNG")
	r.expect(r.upload("/api/form/upload", map[string][]byte{"blank": files["blank"], "form": []byte("name = 3")}), http.StatusBadRequest, "form file")
}

func TestStartingAnExamMovesTheStation(t *testing.T) {
	r := newRig(t, "")
	for name, source := range map[string]string{"Saved": `"file": "Unit-test"`, "Alike": `"like": 1`, "Formless": `"numerals": "gu"`} {
		r.expect(r.ask("POST /api/exams", `{"name": "`+name+`", `+source+`}`), http.StatusOK, name)
		if started := must(r.Exams.Named(name)); (started.Form == nil) != (name == "Formless") || r.station.Snapshot().Exam != name {
			t.Errorf("started %+v, with the station on %q", started, r.station.Snapshot().Exam)
		}
	}
	r.expect(r.ask("POST /api/exams?exam=1", ""), http.StatusOK, "")
	if got := r.station.Snapshot().Exam; got != r.exam.Name {
		t.Errorf("the station is on %q", got)
	}
}

func TestCellsAreFoundOnABlank(t *testing.T) {
	r := newRig(t, "")
	photo := must(os.ReadFile(filepath.Join(r.Forms, "Unit-test-blank.png")))
	for _, got := range []answer{r.ask("POST /api/form/capture", ""), r.upload("/api/form/upload", map[string][]byte{"blank": photo})} {
		var found draft
		must(0, json.Unmarshal([]byte(r.expect(got, http.StatusOK, "").body), &found))
		if len(found.Cells) < 18 || len(found.Form.Fields) < 8 {
			t.Errorf("%d cells and %d fields in a table of 6 by 3", len(found.Cells), len(found.Form.Fields))
		}
	}
}

func (r *rig) expectSheet(number int64, status exam.Status, history ...string) {
	r.Helper()
	sheet := r.sheet(number)
	var changes []string
	for _, change := range sheet.History {
		changes = append(changes, change.Field+"="+change.New)
	}
	if sheet.Status != status || !slices.Equal(changes, history) {
		r.Fatalf("sheet %d is %s after %q, want %s after %q", number, sheet.Status, changes, status, history)
	}
}
