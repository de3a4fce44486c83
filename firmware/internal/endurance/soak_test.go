package endurance

import (
	"flag"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/image/draw"

	"vachak/firmware/internal/app"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
	"vachak/pipeline/sample"
)

var (
	scans = flag.Int("scans", 60, "how many scans in a row")
	quick = flag.Bool("quick", false, "read with a stand-in for the pipeline")
)

const (
	rounds     = 10
	coverShare = 5 // one scan in so many
)

// gauge is something that must stay flat.
type gauge struct {
	name  string
	read  func() int
	slack int
}

var gauges = []gauge{
	{"heap kB", heapKB, 1 << 10},
	{"resident kB", residentKB, 24 << 10},
	{"goroutines", runtime.NumGoroutine, 0},
	{"files", openFiles, 0},
}

func heapKB() int {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return int(memory.HeapAlloc >> 10)
}

func residentKB() int {
	var size, resident int
	status, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(status), &size, &resident); err != nil {
		panic(err)
	}
	return resident * os.Getpagesize() >> 10
}

func openFiles() int {
	files, err := os.ReadDir("/proc/self/fd")
	if err != nil {
		panic(err)
	}
	return len(files)
}

// atRest takes the least of some readings, since the voice or the camera may be at work during one.
func atRest() []int {
	least := slices.Repeat([]int{math.MaxInt}, len(gauges))
	for range 4 {
		time.Sleep(25 * time.Millisecond)
		debug.FreeOSMemory()
		for i, g := range gauges {
			least[i] = min(least[i], g.read())
		}
	}
	return least
}

// paper is a frame, and what the station must print for it.
type paper struct {
	frame []byte
	text  string
}

// shrunk keeps a scan cheap.
func shrunk(t *testing.T, picture image.Image, side int) []byte {
	size := picture.Bounds().Size()
	small := image.NewRGBA(image.Rectangle{Max: size.Mul(side).Div(max(size.X, size.Y))})
	draw.BiLinear.Scale(small, small.Rect, picture, picture.Bounds(), draw.Src, nil)
	return encoded(t, small)
}

// syntheticPages holds numerals and running writing, which have a reader each.
func syntheticPages(t *testing.T) (pages []paper) {
	for _, text := range []string{"૪૭ ૧૮", "કાલે સવારે", "૩૬ ૭૪", "પ્રિય મિત્ર"} {
		photo, err := sample.Photo(text, 1)
		must(t, err)
		pages = append(pages, paper{shrunk(t, photo, 480), text})
	}
	return pages
}

func syntheticCovers(t *testing.T, count int) (formFile string, covers []paper) {
	printed, err := marks.Design{Title: "Soak", Numerals: "en", Questions: 2, Parts: 1, IDDigits: 2}.Print()
	must(t, err)
	formFile = t.TempDir() + "/form.toml"
	_, err = printed.Form.Save(formFile, printed.Blank, marks.SaveOptions{})
	must(t, err)
	for i := range count {
		random := rand.New(rand.NewPCG(uint64(i), 1))
		values := map[string]string{"id": fmt.Sprint(23 + i), "a1": "3", "a2": fmt.Sprint(2 + i%3), "total": fmt.Sprint(5 + i%3)}
		sheet, err := markstest.Hand{}.Fill(printed.Form, printed.Blank, values, random)
		must(t, err)
		covers = append(covers, paper{shrunk(t, sheet, 900), fmt.Sprintf("total %q", values["total"])})
	}
	return formFile, covers
}

// Only the programs of the camera, the voice and the sound card are stand-ins. Each frame is decoded by OpenCV.
func TestScansInARowLeakNothing(t *testing.T) {
	each := max(*scans/rounds, coverShare)
	form, covers := syntheticCovers(t, min(each/coverShare+1, 20))
	pages, host, settings := syntheticPages(t), app.Host{Read: pipeline.Read}, fmt.Sprintf("exam.form = %q", form)
	if *quick {
		host, settings = quickHost(new(atomic.Int64), func(string, string) {}), strings.TrimPrefix(quickExam(t), "scan.mode = 'marks'")
	}
	r, desk := newRig(t, settings), encoded(t, shaded(5, image.Pt(96, 64)))
	s, done := r.start(host, desk), 0
	s.log.until("ready")
	scan := func(stack []paper, count int) {
		for range count {
			p := &stack[done%len(stack)]
			s.inView.Store(&p.frame)
			s.press("s")
			printed := strings.Join(s.log.until(savedLine, "NOT saved", "camera: "), "\n")
			if done++; !strings.Contains(printed, savedLine) || !*quick && !strings.Contains(printed, p.text) {
				t.Fatalf("scan %d should be %q:\n%s", done, p.text, printed)
			}
		}
		s.inView.Store(&desk)
	}
	var readings [][]int
	for range rounds {
		scan(pages, each-each/coverShare)
		s.press("mbS") // to marks, and out of the hands-free scanning that comes with them
		s.log.until("mode: marks")
		scan(covers, each/coverShare)
		s.press("m")
		s.log.until("mode: text")
		readings = append(readings, atRest())
	}
	wantFlat(t, readings)
	data := store.NewReader(r.path("disk/data"))
	defer data.Close()
	must(t, data.Verify())
}

// wantFlat compares the last rounds with some early ones, after the models have been loaded.
func wantFlat(t *testing.T, readings [][]int) {
	for i, g := range gauges {
		var series []int
		for _, reading := range readings {
			series = append(series, reading[i])
		}
		t.Logf("%-12s after each tenth: %v", g.name, series)
		if early, late := slices.Max(series[1:4]), slices.Min(series[rounds-3:]); late > early+g.slack {
			t.Errorf("%s grew from %d to %d", g.name, early, late)
		}
	}
}
