package pipeline_test

import (
	"context"
	"errors"
	"image"
	"reflect"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
)

const nepaliNote = "प्रिय साथी, नमस्ते\nभोलि बिहान ७ बजे विद्यालय आउनु\nधर्म र संस्कृतिको किताब ल्याउनु"

// note returns a synthetic photo of running text, and the strokes of each line.
func note(t testing.TB, text string, change func(*scene.Scene, *scene.Running)) (*image.RGBA, []synth.Strokes) {
	t.Helper()
	font, err := synth.FontFor(text)
	if err != nil {
		t.Fatal(err)
	}
	notebook, hand := scene.Notebook(), scene.Running{Font: font, Pen: 0.08, Signs: 1.1, Slant: 0.1}
	notebook.Height, notebook.Specks = 30, 0
	if change != nil {
		change(&notebook, &hand)
	}
	picture, lines, err := notebook.Note(text, hand, seeded())
	if err != nil {
		t.Fatal(err)
	}
	return picture, lines
}

// mustNearlyRead allows two wrong characters, so that a retrained model need not match this one.
func mustNearlyRead(t *testing.T, picture image.Image, opts pipeline.Options, want string) pipeline.Page {
	t.Helper()
	page, err := pipeline.Read(t.Context(), picture, opts)
	squeezed := func(text string) []rune { return []rune(strings.ReplaceAll(text, " ", "")) }
	if edits, _ := stat.Align(squeezed(want), squeezed(page.Text)); err != nil || edits > 2 {
		t.Fatalf("read %q, %v; want %q", page.Text, err, want)
	}
	return page
}

func TestReadsRunningWritingInEachLanguage(t *testing.T) {
	for lang, text := range map[string]string{
		"ne": nepaliNote,
		"hi": "कृपया दवाई सुबह शाम लें\nडॉक्टर शर्मा से २५ तारीख़ को मिलें",
		"gu": "પ્રિય મિત્ર, નમસ્તે\nકાલે સવારે ૧૦ વાગ્યે સૂર્યનગર આવજો",
	} {
		t.Run(lang, func(t *testing.T) {
			t.Parallel()
			picture, _ := note(t, text, nil)
			if page := mustNearlyRead(t, picture, pipeline.Options{Lang: lang}, text); page.Confidence < 0.7 {
				t.Errorf("a tidy note has a confidence of %.2f", page.Confidence)
			}
		})
	}
}

func TestReadsANoteAnyWayUpAndSaysWhereItsLinesAre(t *testing.T) {
	for name, change := range map[string]func(*scene.Scene, *scene.Running){
		"askew":        func(s *scene.Scene, _ *scene.Running) { s.Turn = 31 },
		"on its side":  func(s *scene.Scene, _ *scene.Running) { s.Turn = 95 },
		"upside down":  func(s *scene.Scene, _ *scene.Running) { s.Turn = 171 },
		"on its other": func(s *scene.Scene, _ *scene.Running) { s.Turn = -70 },
		"wavy":         func(_ *scene.Scene, r *scene.Running) { r.Wave, r.Slope, r.ShowThrough = 0.3, 0.03, 0.15 },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			picture, lines := note(t, nepaliNote, change)
			for i, line := range mustNearlyRead(t, picture, pipeline.Options{Lang: "ne"}, nepaliNote).Lines {
				const slack = 35 // pixels: about a letter
				box := lines[i].Box()
				want, got := image.Rect(int(box.Min.X), int(box.Min.Y), int(box.Max.X), int(box.Max.Y)), image.Rect(line.Box[0], line.Box[1], line.Box[2], line.Box[3])
				if !got.In(want.Inset(-slack)) || !want.In(got.Inset(-slack)) {
					t.Errorf("line %d is at %v, want %v", i+1, got, want)
				}
			}
		})
	}
}

func TestLinesAreHandedOverInOrderAndReadingCanStopAtTheFirst(t *testing.T) {
	picture, _ := note(t, nepaliNote, nil)
	var heard []pipeline.Line
	var stages []string
	page := mustNearlyRead(t, picture, pipeline.Options{
		Lang:   "ne",
		OnLine: func(line pipeline.Line) { heard = append(heard, line) },
		Stage:  func(name string, _ image.Image) { stages = append(stages, name) },
	}, nepaliNote)
	if !reflect.DeepEqual(heard, page.Lines) || !slices.Contains(stages, "lines") {
		t.Errorf("heard %v of %v, with stages %v", heard, page.Lines, stages)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	calls := 0
	_, err := pipeline.Read(ctx, picture, pipeline.Options{Lang: "ne", OnLine: func(pipeline.Line) { calls++; stop() }})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("%d lines and %v after stopping at the first", calls, err)
	}
}

func TestNumeralsKeepTheGlyphPathUntold(t *testing.T) {
	picture, _ := photograph(t, numbers, nil)
	var last string
	mustRead(t, picture, pipeline.Options{Lang: "gu", Stage: func(name string, _ image.Image) { last = name }}, numbers)
	if last != "glyphs" {
		t.Errorf("the last stage was %q", last)
	}
}

func TestNothingIsSureInAnotherScriptOrOutOfFocus(t *testing.T) {
	gujarati, _ := note(t, "પ્રિય મિત્ર, નમસ્તે\nકાલે સવારે સૂર્યનગર આવજો", nil)
	blurred, _ := note(t, nepaliNote, func(s *scene.Scene, _ *scene.Running) { s.Blur = 0.22 })
	for name, picture := range map[string]image.Image{"Gujarati": gujarati, "blurred": blurred} {
		page, err := pipeline.Read(t.Context(), picture, pipeline.Options{Lang: "ne"})
		if refused := name == "blurred" && errors.Is(err, pipeline.ErrBlurred); !refused && (err != nil || len(page.Lines) == 0) {
			t.Errorf("%s: %d lines, %v", name, len(page.Lines), err)
		}
		for _, line := range page.Lines {
			for _, word := range line.Words {
				if word.Confidence >= pipeline.Sure && !strings.Contains(nepaliNote, word.Text) {
					t.Errorf("%s: sure of %q", name, word.Text)
				}
			}
		}
	}
}
