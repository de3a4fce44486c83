package notes

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/support/race"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/train/internal/transcript"
)

func realNotes(b *testing.B, lang string) []transcript.Label {
	data := os.Getenv("VACHAK_DATA")
	if data == "" {
		b.Skip("VACHAK_DATA must name the data folder")
	}
	labels, err := transcript.Load(filepath.Join(data, "notes"), lang, nil)
	if err != nil {
		b.Fatal(err)
	}
	return labels
}

func runProgram(b *testing.B, env []string, program string, args ...string) {
	command := exec.CommandContext(b.Context(), program, args...)
	command.Env = append(os.Environ(), env...)
	if out, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%s: %v\n%s", program, err, out)
	}
}

// runTesseract reads a picture, or those of a list, as blocks of text. That is its quickest way with a page.
func runTesseract(b *testing.B, path, lang string, threads int) {
	runProgram(b, []string{"OMP_THREAD_LIMIT=" + strconv.Itoa(threads)}, "tesseract", path, "stdout", "-l", tesseractLanguages[lang], "--psm", "6")
}

// vachakRead returns a job that runs the built command.
func vachakRead(b *testing.B, labels []transcript.Label) func(int) {
	args := []string{"read", "--lang", labels[0].Lang}
	for _, label := range labels {
		args = append(args, label.Path)
	}
	return func(int) { runProgram(b, nil, "../../../../../bin/vachak", args...) }
}

// BenchmarkPagesAgainstTesseract reads each real page from its file, with the models loaded. Tesseract
// has the better of one thread and of one for each core, less the time that it takes over a blank.
func BenchmarkPagesAgainstTesseract(b *testing.B) {
	pages := slices.DeleteFunc(realNotes(b, ""), func(l transcript.Label) bool { return !l.IsPage() })
	read := func(i int) {
		picture, err := pages[i].Picture(b.Context())
		if err == nil {
			_, _, err = pages[i].Read(b.Context(), picture)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	for i := range pages {
		read(i)
	}
	blank := filepath.Join(b.TempDir(), "blank.png")
	if err := savePNG(blank, image.NewGray(image.Rect(0, 0, 8, 8))); err != nil {
		b.Fatal(err)
	}
	times := race.Run(b, len(pages), read,
		func(i int) { runTesseract(b, pages[i].Path, pages[i].Lang, 1) },
		func(i int) { runTesseract(b, pages[i].Path, pages[i].Lang, runtime.NumCPU()) },
		func(i int) { runTesseract(b, blank, pages[i].Lang, 1) })
	ours, theirs, ratios := times[0], make([]float64, len(pages)), make([]float64, len(pages))
	for i, page := range pages {
		theirs[i] = min(times[1][i], times[2][i]) - times[3][i]
		ratios[i] = theirs[i] / ours[i]
		if testing.Verbose() {
			b.Logf("%s: %.0f ms against %.0f: %.1f times faster", filepath.Base(page.Path), ours[i], theirs[i], ratios[i])
		}
	}
	b.ReportMetric(floats.Sum(ours)/float64(len(pages)), "vachak-ms")
	b.ReportMetric(floats.Sum(theirs)/float64(len(pages)), "tesseract-ms")
	b.ReportMetric(floats.Sum(theirs)/floats.Sum(ours), "times-faster")
	b.ReportMetric(stat.Median(ratios), "on-the-median-page")
	b.ReportMetric(slices.Min(ratios), "on-the-worst-page")
}

// BenchmarkCommandAgainstTesseract reads all the Nepali notes with one process of each program.
func BenchmarkCommandAgainstTesseract(b *testing.B) {
	labels, list := realNotes(b, "ne"), filepath.Join(b.TempDir(), "notes.txt")
	var paths strings.Builder
	for _, label := range labels {
		paths.WriteString(label.Path + "\n")
	}
	if err := os.WriteFile(list, []byte(paths.String()), 0o600); err != nil {
		b.Fatal(err)
	}
	times := race.Run(b, 1, vachakRead(b, labels),
		func(int) { runTesseract(b, list, "ne", 1) }, func(int) { runTesseract(b, list, "ne", runtime.NumCPU()) })
	ours, theirs := times[0][0], min(times[1][0], times[2][0])
	b.ReportMetric(ours, "vachak-ms")
	b.ReportMetric(theirs, "tesseract-ms")
	b.ReportMetric(theirs/ours, "times-faster")
}

// BenchmarkManyPages sets one command with the Nepali notes ten times over against one with them once.
func BenchmarkManyPages(b *testing.B) {
	labels := realNotes(b, "ne")
	times := race.Run(b, 1, vachakRead(b, slices.Repeat(labels, 10)), vachakRead(b, labels))
	b.ReportMetric(times[0][0]/times[1][0], "ratio")
}
