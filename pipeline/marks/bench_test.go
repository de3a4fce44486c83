package marks_test

import (
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"gocv.io/x/gocv"
	"gonum.org/v1/gonum/floats"

	"vachak/pipeline"
	"vachak/pipeline/internal/support/race"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

const cameraPixels = 12e6

// stack is some photos of covers of one form.
type stack struct {
	name   string
	reader *marks.Reader
	photos []image.Image
}

// stacks returns a synthetic cover, and every tenth real one if VACHAK_DATA names the data folder.
func stacks(b *testing.B) []stack {
	e := newExam(b, marks.Design{Numerals: "en", Questions: 10, Parts: 4})
	camera := markstest.Camera{Turn: 4, Taper: 0.1, Shadow: 0.3, Desk: 0.05}
	photo, _ := camera.Shoot(e.fill(markstest.RandomValues(e.Form, e.rng)), e.rng)
	all := []stack{{"synthetic", e.reader, []image.Image{photo}}}
	if data := os.Getenv("VACHAK_DATA"); data != "" {
		folder := filepath.Join(data, "exam-covers")
		enlarged := stack{name: "real", reader: must(marks.NewReader(filepath.Join(folder, "form.toml")))}
		for number := 1; number <= 61; number += 10 {
			enlarged.photos = append(enlarged.photos, open(b, filepath.Join(folder, fmt.Sprintf("cover-%03d.jpg", number))))
		}
		all = append(all, enlarged)
	}
	return all
}

// files writes the photos as a camera of so many pixels would.
func (s stack) files(b *testing.B, pixels float64) (paths []string) {
	for _, photo := range s.photos {
		file, _, err := markstest.Enlarge(photo, pixels, rand.New(rand.NewPCG(1, 2)))
		path := filepath.Join(b.TempDir(), "cover.jpg")
		if err != nil || os.WriteFile(path, file, 0o600) != nil {
			b.Fatalf("cannot make %s: %v", path, err)
		}
		paths = append(paths, path)
	}
	return paths
}

func open(b *testing.B, path string) image.Image {
	return must(must(pipeline.Open(path)).Page(b.Context(), 0))
}

// judge goes from a file to its verdict. A cover that was not found would flatter the time.
func judge(b *testing.B, reader *marks.Reader, path string) {
	if sheet := read(reader, open(b, path)); sheet.Sum == 0 {
		b.Fatalf("no marks were read: %v", sheet.Reasons)
	}
}

// compare races two jobs on each of count inputs, and reports the ratio of their times. It returns
// the mean milliseconds of each.
func compare(b *testing.B, count int, first, second func(input int)) (firstTime, secondTime float64) {
	times := race.Run(b, count, first, second)
	firstTime, secondTime = floats.Sum(times[0])/float64(count), floats.Sum(times[1])/float64(count)
	b.ReportMetric(firstTime/secondTime, "ratio")
	return firstTime, secondTime
}

// bothWays runs a benchmark with the stack's form, and with none. The models are loaded first.
func (s stack) bothWays(b *testing.B, run func(b *testing.B, reader *marks.Reader)) {
	read(s.reader, s.photos[0])
	b.Run(s.name+"/form", func(b *testing.B) { run(b, s.reader) })
	b.Run(s.name+"/formless", func(b *testing.B) { run(b, must(marks.NewFormlessReader("en"))) })
}

// BenchmarkCoverAgainstDecoding sets a 12-megapixel cover, from file to verdict, against only
// decoding that file with OpenCV.
func BenchmarkCoverAgainstDecoding(b *testing.B) {
	for _, s := range stacks(b) {
		paths := s.files(b, cameraPixels)
		s.bothWays(b, func(b *testing.B, reader *marks.Reader) {
			vachak, opencv := compare(b, len(paths), func(i int) { judge(b, reader, paths[i]) }, func(i int) {
				decoded := gocv.IMRead(paths[i], gocv.IMReadColor)
				defer decoded.Close()
				if decoded.Empty() {
					b.Fatalf("OpenCV cannot read %s", paths[i])
				}
			})
			b.ReportMetric(vachak, "vachak-ms")
			b.ReportMetric(opencv, "opencv-ms")
		})
	}
}

// BenchmarkCoverPixels sets a cover of 12 megapixels against the same with a tenth as many.
func BenchmarkCoverPixels(b *testing.B) {
	for _, s := range stacks(b) {
		large, small := s.files(b, cameraPixels), s.files(b, cameraPixels/10)
		s.bothWays(b, func(b *testing.B, reader *marks.Reader) {
			compare(b, len(large), func(i int) { judge(b, reader, large[i]) }, func(i int) { judge(b, reader, small[i]) })
		})
	}
}
