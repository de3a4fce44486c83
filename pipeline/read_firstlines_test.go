package pipeline_test

import (
	"fmt"
	"image"
	"reflect"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/internal/synth/scene"
)

// letter returns twenty lines, no two neighbours alike.
func letter() []string {
	words := strings.Fields("भोलि बिहान विद्यालय आउनु किताब ल्याउनु साथी नमस्ते सरकार नेपाल काम समय पानी")
	lines := make([]string, 20)
	for i := range lines {
		for k := range 7 {
			lines[i] += words[(5*i+k*(1+i%3))%len(words)] + " "
		}
		lines[i] = strings.TrimSpace(lines[i])
	}
	return lines
}

func TestAFullPageOpensEarlyAndGivesEachLineOnce(t *testing.T) {
	want := letter()
	for _, turn := range []float64{2, 88, 184, 267} {
		t.Run(fmt.Sprint(turn), func(t *testing.T) {
			picture, _ := note(t, strings.Join(want, "\n"), func(s *scene.Scene, hand *scene.Running) {
				s.Turn, s.Height, hand.Wave = turn, 24, 0.1
			})
			var heard []pipeline.Line
			early := -1
			page, err := pipeline.Read(t.Context(), picture, pipeline.Options{
				Lang:   "ne",
				OnLine: func(line pipeline.Line) { heard = append(heard, line) },
				Stage:  func(string, image.Image) { early = len(heard) }, // the whole page has been extracted
			})
			if err != nil || len(page.Lines) != len(want) || !reflect.DeepEqual(heard, page.Lines) {
				t.Fatalf("read %q, %v, and heard %d lines", page.Text, err, len(heard))
			}
			if early < 1 {
				t.Error("no line was handed over before the whole page was extracted")
			}
			for i, line := range page.Lines {
				if edits, _ := stat.Align([]rune(want[i]), []rune(line.Text)); edits > 6 {
					t.Errorf("line %d is %q, want %q", i+1, line.Text, want[i])
				}
			}
		})
	}
}
