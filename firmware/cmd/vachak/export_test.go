package main

import (
	"os"
	"strings"
	"testing"

	"vachak/firmware/internal/store"
	"vachak/pipeline"
)

func benchWithScans(t *testing.T, texts ...string) *bench {
	b := newBench(t, "")
	scans := store.NewWriter(b.path("data"))
	defer scans.Close()
	for _, text := range texts {
		page := pipeline.Page{Text: text}
		for line := range strings.SplitSeq(text, "\n") {
			page.Lines = append(page.Lines, pipeline.Line{Words: []pipeline.Word{{Text: line, Confidence: 1}}})
		}
		if _, err := scans.Save(store.Scan{Lang: "gu", Page: page}, []byte("jpeg"), ""); err != nil {
			t.Fatal(err)
		}
	}
	return b
}

func TestExportTakesARange(t *testing.T) {
	b := benchWithScans(t, "૧", "૨\n૨", "૩")
	status := b.run(t.Context(), "", "export", "--text", b.path("out"), "--from=2", "--to=2")
	text, _ := os.ReadFile(b.path("out/scan-000002.txt"))
	if status != 0 || b.out.String() != b.path("out/scan-000002.txt")+"\n" || string(text) != "૨\n૨\n" {
		t.Errorf("status %d, listed %q, wrote %q", status, &b.out, text)
	}
	if status := b.run(t.Context(), "", "export", "--text", b.path("out"), "--from=3", "--to=2"); status != exitUsage {
		t.Errorf("a backward range gave status %d", status)
	}
}

func TestExportRepeatsButKeepsCorrections(t *testing.T) {
	b := benchWithScans(t, "૧", "૨")
	export := func() int { return b.run(t.Context(), "", "export", "--text", b.dir) }
	if first, second := export(), export(); first != 0 || second != 0 {
		t.Fatalf("statuses %d and %d: %s", first, second, &b.log)
	}
	b.write("scan-000001.txt", []byte("corrected"))
	_ = os.Remove(b.path("scan-000002.txt"))
	status := export()
	kept, _ := os.ReadFile(b.path("scan-000001.txt"))
	restored, _ := os.ReadFile(b.path("scan-000002.txt"))
	if status != exitFailed || string(kept) != "corrected" || string(restored) != "૨\n" || !strings.Contains(b.log.String(), "scan-000001.txt") {
		t.Errorf("status %d, files %q and %q, log %q", status, kept, restored, &b.log)
	}
}

func TestExportCreatesNoDataWhereThereIsNone(t *testing.T) {
	b := newBench(t, "")
	status := b.run(t.Context(), "", "export", "--text", b.path("out"))
	if _, err := os.Stat(b.path("data")); err == nil || status != exitFailed || !strings.Contains(b.log.String(), "no station has stored scans") {
		t.Errorf("status %d: %s", status, &b.log)
	}
}

func TestAPrunedPictureDoesNotFailAnExport(t *testing.T) {
	b := benchWithScans(t, "૧", "૨")
	_ = os.Remove(b.path("data/pictures/000/scan-000001.jpg"))
	status := b.run(t.Context(), "", "export", "--text", b.path("out"), "--pictures")
	if status != 0 || strings.Count(b.out.String(), "\n") != 3 || !strings.Contains(b.log.String(), "no longer kept: 1") {
		t.Errorf("status %d, listed %q, log %q", status, &b.out, &b.log)
	}
}
