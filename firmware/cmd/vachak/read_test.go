package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"vachak/firmware/internal/cli"
)

// invoke runs one command, and returns its status, its results and its log.
func invoke(t *testing.T, args ...string) (status int, out, log string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status = execute(t.Context(), args, cli.Streams{In: strings.NewReader(""), Out: &stdout, Log: &stderr})
	return status, stdout.String(), stderr.String()
}

func samplePage(t *testing.T, path string, lines ...string) string {
	t.Helper()
	if status, _, log := invoke(t, append([]string{"sample", "--out", path}, lines...)...); status != 0 {
		t.Fatal(log)
	}
	return path
}

func saved(t *testing.T, path string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func whitePNG(t *testing.T, path string, side int) string {
	t.Helper()
	var file bytes.Buffer
	white := &image.Gray{Pix: bytes.Repeat([]byte{255}, side*side), Stride: side, Rect: image.Rect(0, 0, side, side)}
	if err := png.Encode(&file, white); err != nil {
		t.Fatal(err)
	}
	return saved(t, path, file.Bytes())
}

type readResult struct {
	File, Error, Problem string
	cli.Reading
}

func TestReadGoesOnPastBadInputs(t *testing.T) {
	dir := t.TempDir()
	inputs := []string{
		saved(t, filepath.Join(dir, "empty.jpg"), nil), samplePage(t, dir+"/./પાનું <1>, &.jpg", "૪૫ ૧૨", "૭૮"),
		filepath.Join(dir, "absent.png"), whitePNG(t, filepath.Join(dir, "blank.png"), 400),
	}
	status, out, log := invoke(t, append([]string{"read", "--lang", "gu", "--digits", "--json"}, inputs...)...)
	lines := strings.Split(strings.TrimSuffix(out, "\n"), "\n")
	if status != exitFailed || len(lines) != len(inputs) || strings.Count(log, "\n") != 3 {
		t.Fatalf("status %d\n%s\n%s", status, out, log)
	}
	results := make([]readResult, len(lines))
	for i, line := range lines {
		if err := json.Unmarshal([]byte(line), &results[i]); err != nil || results[i].File != inputs[i] || (results[i].Error == "") != (i == 1) {
			t.Fatalf("line %d is %s: %v", i, line, err)
		}
	}
	if page := results[1]; page.Text != "૪૫ ૧૨\n૭૮" || page.Confidence < 0.8 || len(page.Lines) != 2 || page.Lines[0].Words[1].Text != "૧૨" {
		t.Errorf("read %+v", page)
	}
	if !strings.Contains(results[0].Error, "empty") || results[3].Problem != "no_writing" {
		t.Errorf("errors are %+v and %+v", results[0], results[3])
	}
}

func TestReadWritesOnlyWhatItsFlagsName(t *testing.T) {
	t.Chdir(t.TempDir())
	status, out, log := invoke(t, "read", "--lang", "gu", "--wav", "said.wav", "--stages", "stages", samplePage(t, "page.jpg", "કમળ ૩૦"))
	if status != 0 || out != "કમળ ૩૦\n" {
		t.Fatalf("status %d, text %q, log %s", status, out, log)
	}
	sound, _ := os.ReadFile("said.wav")
	stages, _ := filepath.Glob("stages/0?-*.png")
	all, _ := os.ReadDir(".")
	if !bytes.HasPrefix(sound, []byte("RIFF")) || len(sound) < 20000 || len(stages) < 4 || len(all) != 3 {
		t.Errorf("%d bytes of sound, stages %v, files %v", len(sound), stages, all)
	}
}

func TestReadNumbersThePagesOfAPDF(t *testing.T) {
	dir := t.TempDir()
	var pages []string
	for i, text := range []string{"૧૨", "૩૪"} {
		photo, _ := os.ReadFile(samplePage(t, filepath.Join(dir, "page.jpg"), text))
		size, _, err := image.DecodeConfig(bytes.NewReader(photo))
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, saved(t, filepath.Join(dir, fmt.Sprint(i, ".pdf")), onePagePDF(photo, size.Width, size.Height)))
	}
	joined := filepath.Join(dir, "joined.pdf")
	if output, err := exec.Command("pdfunite", append(pages, joined)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	status, out, log := invoke(t, "read", "--lang", "gu", "--digits", "--json", joined)
	var result readResult
	if err := json.Unmarshal([]byte(out), &result); err != nil || status != 0 || result.Text != "૧૨\n૩૪" || result.Lines[1].Page != 2 {
		t.Errorf("status %d, %s%s", status, out, log)
	}
}

func onePagePDF(jpeg []byte, w, h int) []byte {
	place := fmt.Sprintf("%d 0 0 %d 0 0 cm /I Do", w/2, h/2)
	file, index := "%PDF-1.4\n", "xref\n0 6\n0000000000 65535 f \n"
	for i, object := range []string{
		"<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
		fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %d %d]/Contents 4 0 R/Resources<</XObject<</I 5 0 R>>>>>>", w/2, h/2),
		fmt.Sprintf("<</Length %d>>stream\n%s\nendstream", len(place), place),
		fmt.Sprintf("<</Subtype/Image/Width %d/Height %d/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode/Length %d>>stream\n%s\nendstream", w, h, len(jpeg), jpeg),
	} {
		index += fmt.Sprintf("%010d 00000 n \n", len(file))
		file += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(nil, "%s%strailer<</Size 6/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", file, index, len(file))
}

func TestWrongUsageExitsWithTwo(t *testing.T) {
	for _, args := range []string{
		"", "dance", "read x.jpg", "read --lang fr x.jpg", "read --lang gu", "classify --lang gu x.png",
		"classify --lang en --as letter x.png", "eval --lang gu --as digit --matrix m.png data",
	} {
		if status, out, log := invoke(t, strings.Fields(args)...); status != exitUsage || out != "" || log == "" {
			t.Errorf("%q: status %d, out %q, log %q", args, status, out, log)
		}
	}
	if status, out, _ := invoke(t, "read", "--help"); status != 0 || !strings.Contains(out, "--stages") {
		t.Errorf("help: status %d, %q", status, out)
	}
}
