package main

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/image/draw"

	"vachak/firmware/internal/exam/examtest"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
	"vachak/pipeline/sample"
)

const largeFrames = 4 // of each kind

var noteLines = []string{
	"આજે સવારે ગામમાં વરસાદ પડ્યો હતો", "બાળકો નિશાળે ચાલીને જાય છે", "મારા ઘરની પાછળ મોટું ઝાડ છે",
	"ખેડૂત ખેતરમાં કામ કરે છે", "નદીનું પાણી બહુ ઠંડું હતું",
}

// twelveMegapixels enlarges a photo to fill a 4000x3000 frame, or a 3000x4000 one, as far as it can.
func twelveMegapixels(b *testing.B, photo image.Image) []byte {
	size, frame := photo.Bounds().Size(), image.NewRGBA(image.Rect(0, 0, 4000, 3000))
	if size.Y > size.X {
		frame = image.NewRGBA(image.Rect(0, 0, 3000, 4000))
	}
	filled := image.Pt(min(frame.Rect.Dx(), size.X*frame.Rect.Dy()/size.Y), min(frame.Rect.Dy(), size.Y*frame.Rect.Dx()/size.X))
	draw.Draw(frame, frame.Rect, image.NewUniform(photo.At(0, 0)), image.Point{}, draw.Src)
	draw.ApproxBiLinear.Scale(frame, image.Rectangle{Max: filled}.Add(frame.Rect.Max.Sub(filled).Div(2)), photo, photo.Bounds(), draw.Src, nil)
	var encoded bytes.Buffer
	examtest.Must(b, jpeg.Encode(&encoded, frame, &jpeg.Options{Quality: 90}))
	return encoded.Bytes()
}

func largeNotes(b *testing.B) (frames [][]byte, settings string) {
	for seed := range uint64(largeFrames) {
		photo, err := sample.Photo(strings.Join(slices.Repeat(noteLines, 4), "\n"), seed)
		examtest.Must(b, err)
		frames = append(frames, twelveMegapixels(b, photo))
	}
	return frames, "scan.hands_free = true"
}

func largeCovers(b *testing.B) (frames [][]byte, settings string) {
	printed, err := marks.Design{Title: "Maths", Numerals: "en", Questions: 8, Parts: 4, IDDigits: 6}.Print()
	examtest.Must(b, err)
	form := filepath.Join(b.TempDir(), "form.toml")
	_, err = printed.Form.Save(form, printed.Blank, marks.SaveOptions{})
	examtest.Must(b, err)
	for seed := range uint64(largeFrames) {
		random := rand.New(rand.NewPCG(seed, 1))
		sheet, err := markstest.Hand{}.Fill(printed.Form, printed.Blank, markstest.RandomValues(printed.Form, random), random)
		examtest.Must(b, err)
		photo, _ := markstest.Camera{Turn: float64(seed), Desk: 0.05}.Shoot(sheet, random)
		frames = append(frames, twelveMegapixels(b, photo))
	}
	return frames, fmt.Sprintf("scan.mode = 'marks'\nexam.form = %q", form)
}

// BenchmarkDaemonMemory reports the peak resident memory of the real binary, which scans synthetic
// 12-megapixel frames hands-free while the review page watches the camera. The frames come from a
// stand-in for rpicam-vid, or lie all at once in a watched folder.
func BenchmarkDaemonMemory(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "vachak")
	if output, err := exec.Command("go", "build", "-tags", "gocv_specific_modules,gocv_videoio", "-o", binary, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for _, mode := range []struct {
		name   string
		frames func(*testing.B) ([][]byte, string)
	}{{"text", largeNotes}, {"marks", largeCovers}} {
		frames, settings := mode.frames(b)
		for _, source := range []string{"pi", "folder"} {
			b.Run(strings.TrimSuffix(mode.name+"-"+source, "-pi"), func(b *testing.B) {
				peak := 0.0
				for b.Loop() {
					peak = max(peak, peakMemory(b, binary, settings, source, frames))
				}
				b.ReportMetric(peak, "peak-MB")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

var (
	highWaterMark = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)
	reviewPageURL = regexp.MustCompile(`the review page is at (http://127\.0\.0\.1:\d+)\n`)
)

// peakMemory is in millions of bytes.
func peakMemory(b *testing.B, binary, settings, source string, frames [][]byte) float64 {
	dir := b.TempDir()
	put := func(name string, data []byte) {
		examtest.Must(b, os.WriteFile(filepath.Join(dir, ".next"), data, 0o755))
		examtest.Must(b, os.Rename(filepath.Join(dir, ".next"), filepath.Join(dir, name)))
	}
	if source == "folder" {
		settings += "\ncamera.path = 'inbox'"
		examtest.Must(b, os.Mkdir(filepath.Join(dir, "inbox"), 0o755))
		for i, frame := range frames {
			put(fmt.Sprintf("inbox/%d.jpg", i), frame)
		}
	}
	put("vachak.toml", fmt.Appendf(nil, "%s\ncamera.source = %q\npanel.use = 'keyboard'\nspeech.output = 'wav'\n"+
		"storage = {folder = 'data', stick_folder = ''}\nweb.listen = '127.0.0.1:0'", settings, source))
	put("rpicam-vid", []byte("#!/bin/sh\nwhile cat frame.jpg; do sleep 0.1; done\n"))
	put("frame.jpg", frames[0])

	var log transcript
	daemon := exec.Command(binary, "run", "--config", "vachak.toml")
	daemon.Dir, daemon.Stderr, daemon.Env = dir, &log, append(os.Environ(), "PATH="+dir+":"+os.Getenv("PATH"))
	examtest.Must(b, daemon.Start())
	defer func() { _, _ = daemon.Process.Signal(syscall.SIGTERM), daemon.Wait() }()
	for i, frame := range frames {
		put("frame.jpg", frame)
		for start := time.Now(); strings.Count(log.String(), ": saved as ") <= i; time.Sleep(400 * time.Millisecond) {
			if time.Since(start) > 3*time.Minute {
				b.Fatalf("frame %d was not saved:\n%s", i, &log)
			}
			watchCamera(log.String())
		}
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", daemon.Process.Pid))
	examtest.Must(b, err)
	kilobytes, err := strconv.ParseFloat(string(highWaterMark.FindSubmatch(status)[1]), 64)
	examtest.Must(b, err)
	return kilobytes * 1024 / 1e6
}

func watchCamera(log string) {
	if page := reviewPageURL.FindStringSubmatch(log); page != nil {
		if answer, err := http.Get(page[1] + "/api/frame"); err == nil {
			_, _ = io.Copy(io.Discard, answer.Body)
			_ = answer.Body.Close()
		}
	}
}
