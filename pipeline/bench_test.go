package pipeline_test

import (
	"errors"
	"image"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/support/race"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/internal/synth/scene"
)

// fullNote returns a synthetic photo of twenty lines, with about so many pixels.
func fullNote(b *testing.B, pixels float64) *image.RGBA {
	text := strings.Repeat("भोलि बिहान ७ बजे विद्यालय आउनु र किताब ल्याउनु\n", 20)
	usual, _ := note(b, text, nil)
	picture, _ := note(b, text, func(s *scene.Scene, _ *scene.Running) {
		s.Height = int(math.Round(float64(s.Height) * math.Sqrt(pixels/megapixels(usual)/1e6)))
	})
	return picture
}

func megapixels(picture image.Image) float64 {
	return float64(picture.Bounds().Dx()*picture.Bounds().Dy()) / 1e6
}

func reading(b *testing.B, picture image.Image) func() {
	read := func() {
		if page, err := pipeline.Read(b.Context(), picture, pipeline.Options{Lang: "ne"}); err != nil || len(page.Lines) != 20 {
			b.Fatalf("read %d lines: %v", len(page.Lines), err)
		}
	}
	read() // loads the models
	return read
}

func BenchmarkReadTwentyLines(b *testing.B) {
	read := reading(b, fullNote(b, 3e6))
	b.ReportAllocs()
	for b.Loop() {
		read()
	}
}

// BenchmarkNotePixels sets a note of 12 megapixels against the same with a tenth as many.
func BenchmarkNotePixels(b *testing.B) {
	large, small := race.Pair(b, reading(b, fullNote(b, 12e6)), reading(b, fullNote(b, 1.2e6)))
	b.ReportMetric(large, "large-ms")
	b.ReportMetric(small, "small-ms")
	b.ReportMetric(large/small, "ratio")
}

// BenchmarkPatterns sets the slowest of the patterns against a note, both of 12 megapixels.
func BenchmarkPatterns(b *testing.B) {
	var pictures []image.Image
	for _, name := range slices.Sorted(maps.Keys(patterns)) {
		pictures = append(pictures, patterns[name](image.Pt(4000, 3000)))
	}
	readNote := reading(b, fullNote(b, 12e6))
	times := race.Run(b, len(pictures), func(i int) {
		if _, err := pipeline.Read(b.Context(), pictures[i], pipeline.Options{Lang: "ne"}); !errors.Is(err, pipeline.ErrNoWriting) {
			b.Fatalf("pattern %d: %v", i, err)
		}
	}, func(int) { readNote() })
	b.ReportMetric(slices.Max(times[0]), "slowest-ms")
	b.ReportMetric(stat.Median(times[0]), "median-ms")
	b.ReportMetric(slices.Max(times[0])/stat.Median(times[1]), "ratio")
}
