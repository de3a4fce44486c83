package main

import (
	"bytes"
	"context"
	"encoding/json"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"codeberg.org/go-pdf/fpdf"

	"vachak/firmware/internal/cli"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

func runCovers(t *testing.T, wantCode int, args ...string) (out, log string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := execute(context.Background(), args, cli.Streams{In: nil, Out: &stdout, Log: &stderr}); code != wantCode {
		t.Fatalf("%v: exit %d, want %d: %s", args, code, wantCode, &stderr)
	}
	return stdout.String(), stderr.String()
}

// coverFiles prints a form, and saves a right cover, a wrong one and a black picture, each alone and as a stack.
func coverFiles(t *testing.T) (formPath string, pictures []string, stack string) {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	formPath, stack = filepath.Join(dir, "form.toml"), filepath.Join(dir, "stack.pdf")
	cover, err := marks.Design{Numerals: "en", Questions: 3, Parts: 1}.Print()
	check(err)
	_, err = cover.Form.Save(formPath, cover.Blank, marks.SaveOptions{})
	check(err)
	pdf := fpdf.New("P", "mm", "A4", "")
	for _, total := range []string{"7", "5", "black"} {
		var picture image.Image = image.NewGray(image.Rect(0, 0, 210, 297))
		if total != "black" {
			picture, err = markstest.Hand{}.Fill(cover.Form, cover.Blank, map[string]string{"a1": "3", "a3": "4", "total": total}, rand.New(rand.NewPCG(1, 2)))
			check(err)
		}
		var file bytes.Buffer
		path := filepath.Join(dir, total+".png")
		check(png.Encode(&file, picture))
		check(os.WriteFile(path, file.Bytes(), 0o644))
		pictures = append(pictures, path)
		pdf.AddPage()
		pdf.Image(path, 0, 0, 210, 297, false, "", 0, "")
	}
	check(pdf.OutputFileAndClose(stack))
	return formPath, pictures, stack
}

func TestMarksGivesOneObjectForEachInputAndDropsNoPage(t *testing.T) {
	form, pictures, stack := coverFiles(t)
	out, log := runCovers(t, exitFailed, "marks", "--json", "--form", form, pictures[0], pictures[2], stack)
	type page struct {
		Page  int
		Error string
		marks.Sheet
	}
	var got [3]struct {
		File string
		page
		Pages []page
	}
	for i, line := range strings.Split(strings.TrimSpace(out), "\n") {
		if err := json.Unmarshal([]byte(line), &got[i]); err != nil {
			t.Fatal(err)
		}
	}
	if one := got[0]; one.File != pictures[0] || one.Status != marks.Accepted || one.Sum != 7 || one.Fields["a3"].Value != "4" || one.Reasons == nil {
		t.Errorf("the right cover: %+v", one)
	}
	if !strings.Contains(got[1].Error, "too dark") || !strings.Contains(log, "page 3: too dark") {
		t.Errorf("the black picture: %+v; log %q", got[1], log)
	}
	if pages := got[2].Pages; got[2].Status != marks.Review || len(pages) != 3 ||
		pages[0].Status != marks.Accepted || pages[1].Status != marks.Review || pages[2].Page != 3 || pages[2].Error == "" {
		t.Errorf("the stack: %+v", got[2])
	}

	stages := t.TempDir()
	out, _ = runCovers(t, 0, "marks", "--stages", stages, pictures[1])
	if written, _ := os.ReadDir(stages); len(written) != 4 || !strings.Contains(out, "a1=3 a3=4 total=5") || !strings.Contains(out, "add up to 7") {
		t.Errorf("with no form: %d stages, and %q", len(written), out)
	}
}

func TestFormPrintAndNewKeepExistingFiles(t *testing.T) {
	dir := t.TempDir()
	printed, drafted := filepath.Join(dir, "printed.toml"), filepath.Join(dir, "new", "drafted.toml")
	runCovers(t, 0, "form", "print", "-o", printed, "--lang", "ne", "--title", "गणित, कक्षा ८ (2083)", "--questions", "3", "--max", "5,5,10", "--round-up")
	if _, log := runCovers(t, exitFailed, "form", "print", "-o", printed); !strings.Contains(log, "--force") {
		t.Errorf("over an existing form: %q", log)
	}
	if form, err := marks.LoadForm(printed); err != nil || form.Numerals != "ne" || form.Rounding != "up" || form.Fields[3].Max != 10 {
		t.Fatalf("%+v, %v", form, err)
	}
	runCovers(t, exitUsage, "form", "print", "-o", drafted, "--questions", "60", "--parts", "8")
	runCovers(t, exitUsage, "form", "print", "-o", drafted, "--max", "5,5")

	out, _ := runCovers(t, 0, "form", "new", "-o", drafted, "--lang", "ne", filepath.Join(dir, "printed.pdf"))
	form, err := marks.LoadForm(drafted)
	if err != nil || len(form.Fields) != 6 || !strings.Contains(out, "a3") {
		t.Fatalf("%+v, %v\n%s", form, err, out)
	}
	if _, err := os.Stat(filepath.Join(dir, "new", "drafted-cells.png")); err != nil {
		t.Error(err)
	}
	runCovers(t, exitFailed, "form", "new", "-o", drafted, filepath.Join(dir, "printed.pdf"))
}
