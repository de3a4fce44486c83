package main

import (
	"bytes"
	"fmt"
	"image/png"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"vachak/firmware/internal/exam/examtest"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

// filledGrid prints the grid of Gujarati digits, and writes synthetic ones in its first rows.
func (b *bench) filledGrid(rows ...string) string {
	b.command(0, "teach", "print", "--lang", "gu", "--out", b.path("grid.pdf"))
	document, err := pipeline.Open(b.path("grid.pdf"))
	examtest.Must(b.t, err)
	blank, err := document.Page(b.t.Context(), 0)
	examtest.Must(b.t, err)
	const left, top, side, pageWidth = 27.5, 71, 15.5, 210 // millimetres
	at := func(mm float64) int { return int(mm * float64(blank.Bounds().Dx()) / pageWidth) }
	form, values := &marks.Form{Numerals: "gu"}, map[string]string{}
	for i := range 5 * len(rows) {
		x, y, name := left+side*float64(i%5), top+side*float64(i/5), fmt.Sprint(i)
		form.Fields, values[name] = append(form.Fields, marks.Field{Name: name, Box: pipeline.Box{at(x), at(y), at(x + side), at(y + side)}}), rows[i/5]
	}
	page, err := markstest.Hand{}.Fill(form, blank, values, rand.New(rand.NewPCG(1, 1)))
	examtest.Must(b.t, err)
	var file bytes.Buffer
	examtest.Must(b.t, (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&file, page))
	b.write("filled.png", file.Bytes())
	return b.path("filled.png")
}

func (b *bench) prints(status int, want string, args ...string) {
	b.t.Helper()
	if got := b.command(status, args...); !strings.Contains(got, want) {
		b.t.Errorf("%q printed %q, want %q", args, got, want)
	}
}

// The writer's ૨ is everyone else's ૪, and their ૪ is a ૨, so that it shows whose word counted.
func TestAGridTeachesAProfileAndTrainsAModel(t *testing.T) {
	b := newBench(t, deskSettings+"scan = {mode = 'digits', model = 'own.model'}")
	filled, data := b.filledGrid("0", "1", "4", "3", "2"), "--data="+b.path("data")
	page, model := samplePage(t, b.path("page.jpg"), "૪૩ ૧૦"), "--model="+b.path("own.model")
	b.prints(exitFailed, "--force", "teach", "print", "--lang", "gu", "--out", b.path("grid.pdf"))
	b.prints(exitUsage, "only digits", "teach", "print", "--lang", "en", "--as", "letter")

	b.prints(exitFailed, "25 examples added; check these rows, which read as something else: ૨ ૪", "teach", "read", "--writer", "Asha", data, page, filled)
	b.command(0, "profiles", "export", data, "--out", b.path("Bir.profile"), "Asha")
	b.command(0, "profiles", "forget", data, "Asha")
	b.command(0, "profiles", "import", data, b.path("Bir.profile"))
	b.prints(0, `{"name":"Bir","glyphs":25,"marks":0,`, "profiles", "list", "--json", data)
	for _, command := range [][]string{{"read"}, {"classify", "--as", "digit"}, {"marks"}} {
		b.prints(exitFailed, "no such profile", append(command, "--lang", "gu", "--profile", "Asha", data, page)...)
	}
	read := []string{"read", "--lang", "gu", "--digits", "--json", page}
	if plain := b.command(0, read...); b.command(0, append(read, "--profile", b.path("Bir.profile"))...) == plain {
		t.Errorf("the profile had no say in %s", plain)
	}

	b.command(0, "teach", "read", "--writer", "Asha", "--dataset", b.path("set"), filled)
	b.command(0, "train", "--features", "gradient", "--classifier", "knn", "--set", "k=1", "--out", b.path("own.model"), b.path("set"))
	b.prints(0, "accuracy 100.00%", "eval", "--lang", "gu", "--as", "digit", "--split", "train", model, b.path("set"))
	b.prints(0, "૦\t", "classify", "--lang", "gu", "--as", "digit", model, ringPNG(t, b.path("ring.png")))
	b.prints(0, `"text":""`, "classify", "--lang", "gu", "--as", "digit", "--json", model, whitePNG(t, b.path("blank.png"), 40))
	b.prints(0, `"text":"૨૩ ૧૦"`, append(read, model)...)
	b.prints(exitFailed, "devanagari glyph", "read", "--lang", "ne", model, page)
	b.prints(exitFailed, "of the kind asked for", "classify", "--lang", "gu", "--as", "letter", model, page)

	examtest.Must(t, os.Mkdir(b.path("inbox"), 0o755))
	examtest.Must(t, os.Rename(page, b.path("inbox/page.jpg")))
	if status := b.run(t.Context(), "s\nq\n", "run"); status != 0 || b.out.String() != "૨૩ ૧૦\n" {
		t.Errorf("the station: status %d, printed %q\n%s", status, &b.out, &b.log)
	}
	b.write("own.model", []byte("vachak method\ntorn"))
	if status := b.run(t.Context(), "q", "run"); status != exitFailed || !strings.Contains(b.log.String(), "scan.model: ") {
		t.Errorf("with a damaged model: status %d\n%s", status, &b.log)
	}
}

func TestACorrectionCountsFromTheNextSheet(t *testing.T) {
	b := newBench(t, deskSettings+"scan.mode = 'marks'\nexam.form = 'form.toml'")
	cover, err := os.ReadFile(b.examCovers("stack")[0])
	examtest.Must(t, err)
	examtest.Must(t, os.Mkdir(b.path("inbox"), 0o755))
	b.start()
	firstMark := func(sheet int) string {
		b.write(fmt.Sprintf("inbox/%d.jpg", sheet), cover)
		b.waitForLog(fmt.Sprintf("saved as sheet %d", sheet))
		_, rest, _ := strings.Cut(string(b.page("GET", fmt.Sprintf("/api/sheet?exam=1&sheet=%d", sheet), "")), `"name":"a1"`)
		_, rest, _ = strings.Cut(rest, `"first":`)
		reading, _, _ := strings.Cut(rest, "}")
		return reading
	}
	before := firstMark(1)
	b.page("POST", "/api/sheet?exam=1&sheet=1", `{"values": {"a1": "2"}}`)
	if after := firstMark(2); after == before || !strings.Contains(after, `"value":"3"`) {
		t.Errorf("one wrong correction should cast doubt and no more, but %s became %s", before, after)
	}
}
