package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"io"
	"log"
	"maps"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/learning"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/pipeline/profile"
)

// fakeStation notes what it is asked to do.
type fakeStation struct {
	sync.Mutex
	snapshot Snapshot
	frame    image.Image
	presses  []string
}

func (f *fakeStation) Snapshot() Snapshot {
	f.Lock()
	defer f.Unlock()
	return f.snapshot
}

func (f *fakeStation) Frame() image.Image {
	f.Lock()
	defer f.Unlock()
	return f.frame
}

const viewSide = 96

func (f *fakeStation) View() image.Image {
	if f.Frame() == nil {
		return nil
	}
	return image.NewGray(image.Rect(0, 0, viewSide/2, viewSide))
}

func (f *fakeStation) Press(_ context.Context, button panel.Button, long bool) error {
	f.set(func() { f.presses = append(f.presses, fmt.Sprint(int(button), long)) })
	return nil
}

func (f *fakeStation) UseExam(_ context.Context, e *exam.Exam) error {
	f.set(func() { f.snapshot.Exam = e.Name })
	return nil
}

func (f *fakeStation) set(change func()) {
	f.Lock()
	defer f.Unlock()
	change()
}

func (f *fakeStation) pressed() []string {
	f.Lock()
	defer f.Unlock()
	return slices.Clone(f.presses)
}

// rig is the page on loopback, over a real store that holds one empty exam.
type rig struct {
	*testing.T
	Parts
	url     string
	client  *http.Client
	station *fakeStation
	exam    *exam.Exam
}

func newRig(t *testing.T, pin string) *rig {
	data := store.NewWriter(t.TempDir())
	t.Cleanup(func() { _ = data.Close() })
	station := &fakeStation{snapshot: Snapshot{Lights: panel.Lights{Ready: panel.Slow}, Words: "ready", Exam: "Maths, class 10"}, frame: syntheticBlank()}
	quiet := log.New(io.Discard, "", 0)
	learner := &learning.Learner{Profiles: profile.NewFolder(data.Path("profiles")), Name: "station", Corrections: true, Log: quiet}
	r := &rig{T: t, station: station, Parts: Parts{station, exam.NewStore(data), t.TempDir(), quiet, learner}}
	path := filepath.Join(r.Forms, "Unit-test.toml")
	must(testForm().Save(path, syntheticBlank(), marks.SaveOptions{}))
	r.exam = must(r.Exams.Start(station.snapshot.Exam, path, ""))
	server := httptest.NewServer(must(newHandler(Config{Listen: "127.0.0.1:0", PIN: pin}, r.Parts)))
	t.Cleanup(server.Close)
	r.url, r.client = server.URL, &http.Client{Jar: must(cookiejar.New(nil))}
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const cellSide = 100

// gridBox is a cell of the synthetic blank's table, whose top row and left column are headings.
func gridBox(column, row int) pipeline.Box {
	x, y := 100+column*cellSide, 500+row*cellSide
	return pipeline.Box{x, y, x + cellSide, y + cellSide}
}

func testForm() *marks.Form {
	form := &marks.Form{Name: "Unit test", Blank: "blank.png", Numerals: "en"}
	for row, part := range []string{"a", "b"} {
		for column := 1; column <= 4; column++ {
			question := fmt.Sprint(column)
			form.Fields = append(form.Fields, marks.Field{Name: part + question, Role: marks.RoleMark, Question: question, Max: 10, Box: gridBox(column, row+1)})
		}
	}
	form.Fields = append(form.Fields,
		marks.Field{Name: "total", Role: marks.RoleTotal, Box: gridBox(5, 1)},
		marks.Field{Name: "id", Role: marks.RoleID, Box: pipeline.Box{100, 250, 400, 350}})
	return form
}

func lettered(text string, ink color.Color) image.Image {
	width := max(3, len(text)+1) * basicfont.Face7x13.Advance
	small := image.NewRGBA(image.Rect(0, 0, width, 21))
	draw.Draw(small, small.Rect, image.White, image.Point{}, draw.Src)
	pen := font.Drawer{Dst: small, Src: image.NewUniform(ink), Face: basicfont.Face7x13, Dot: fixed.P((width-len(text)*basicfont.Face7x13.Advance)/2, 15)}
	pen.DrawString(text)
	return small
}

func syntheticBlank() *image.Gray {
	blank := image.NewGray(image.Rect(0, 0, 800, 1000))
	draw.Draw(blank, blank.Rect, image.White, image.Point{}, draw.Src)
	printed := func(box pipeline.Box, text string) {
		cell := image.Rect(box[0], box[1], box[2], box[3])
		draw.Draw(blank, cell.Inset(-1), image.Black, image.Point{}, draw.Src)
		words := lettered(text, color.Black)
		draw.Draw(blank, cell.Inset(2), image.White, image.Point{}, draw.Src)
		draw.ApproxBiLinear.Scale(blank, cell.Inset(20), words, words.Bounds(), draw.Src, nil)
	}
	printed(pipeline.Box{100, 250, 400, 350}, "")
	for row, texts := range [][]string{{"Q", "1", "2", "3", "4", "Total"}, {"a", "", "", "", "", ""}, {"b", "", "", "", "", ""}} {
		for column, text := range texts {
			printed(gridBox(column, row), text)
		}
	}
	return blank
}

// scan adds a synthetic sheet such as "id=07 a1=3 a2=4~9 total=7", where a2 is read as 4 but may be 9.
func (r *rig) scan(written string) exam.Sheet {
	cells := map[string]marks.Cell{}
	for _, field := range r.exam.Form.Fields {
		cells[field.Name] = marks.Cell{Confidence: 1, Picture: lettered("", color.Black)}
	}
	for pair := range strings.FieldsSeq(written) {
		name, value, _ := strings.Cut(pair, "=")
		value, rival, doubtful := strings.Cut(value, "~")
		cell := marks.Cell{Value: value, Confidence: 1, Picture: lettered(value, color.RGBA{R: 190, A: 255})}
		if doubtful {
			cell.Confidence, cell.Others = 0.5, []marks.Guess{{Value: rival, Confidence: 0.5}}
		}
		cells[name] = cell
	}
	return must(r.exam.Add(exam.Scan{Sheet: marks.Check(r.exam.Form, cells), Photo: lettered(written, color.Black), Source: "synthetic"}))
}

func (r *rig) sheet(number int64) exam.Sheet { return must(r.exam.Sheet(number)) }

type answer struct {
	status int
	header http.Header
	body   string
}

// ask sends a request such as "GET /api/exams". Headers come in pairs.
func (r *rig) ask(route, body string, headers ...string) answer {
	method, path, _ := strings.Cut(route, " ")
	request := must(http.NewRequestWithContext(r.Context(), method, r.url+path, strings.NewReader(body)))
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	request.Host = request.Header.Get("Host")
	response, err := r.client.Do(request)
	if err != nil {
		r.Fatal(err)
	}
	defer response.Body.Close()
	return answer{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

func (r *rig) upload(path string, files map[string][]byte) answer {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		must(must(parts.CreateFormFile(name, name)).Write(files[name]))
	}
	must(0, parts.Close())
	return r.ask("POST "+path, body.String(), "Content-Type", parts.FormDataContentType())
}

func (r *rig) expect(got answer, status int, words string) answer {
	r.Helper()
	if got.status != status || !strings.Contains(got.body, words) {
		r.Fatalf("got %d %.300q, want %d with %q", got.status, got.body, status, words)
	}
	return got
}

func asJSON(value any) string { return string(must(json.Marshal(value))) }
