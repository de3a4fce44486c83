package pipeline_test

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/profile"
)

func taughtClassifier(t *testing.T, as, text string, crops ...image.Image) *pipeline.Classifier {
	t.Helper()
	var examples []profile.Example
	for _, crop := range crops {
		var file bytes.Buffer
		if err := png.Encode(&file, crop); err != nil {
			t.Fatal(err)
		}
		examples = append(examples, profile.Example{Lang: "en", Text: text, Picture: file.Bytes(), Cell: crop.Bounds()})
	}
	writer, err := profile.NewFolder(t.TempDir()).Add("a", examples...)
	if err != nil {
		t.Fatal(err)
	}
	c, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: "en", As: as, Profile: writer})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// hooked draws a stem with a hook: a 1 if the hook is short and steep, and a 7 if it is long and level.
func hooked(reach, pen float64) image.Image {
	strokes := synth.Strokes{synth.Curve(0.2-reach, 0.35-reach/2, 0.2-reach/2, 0.175-reach/4, 0.2, 0), synth.Curve(0.2, 0, 0.1, 0.5, 0, 1)}
	ink := strokes.Draw(40, pen)
	return ink.Crop(image.Rect(-32, -36, 32, 36).Add(ink.Bounds().Size().Div(2))).Gray()
}

func TestTeachingSettlesADoubtfulFormButLeavesItDoubtful(t *testing.T) {
	for _, as := range []string{"digit", "mark"} {
		plain := classifier(t, "en", as)
		reach, own := 0.0, pipeline.Glyph{Confidence: 1}
		for r := 0.1; r < 0.7; r += 0.025 {
			if got := plain.Classify(hooked(r, 3)); got.Confidence < own.Confidence && (got.Text == "1" || got.Text == "7") {
				reach, own = r, got
			}
		}
		other := map[string]string{"1": "7", "7": "1"}[own.Text]
		taught := taughtClassifier(t, as, other, hooked(reach+0.01, 3), hooked(reach-0.01, 3.3))
		if got := taught.Classify(hooked(reach, 3)); got.Text != other || got.Confidence >= pipeline.Sure {
			t.Errorf("as a %s, %v became %v", as, own, got)
		}
		if five := cropOf(t, rand.New(rand.NewPCG(1, 0)), "5"); taught.Classify(five) != plain.Classify(five) {
			t.Errorf("as a %s, a 5 was touched", as)
		}
	}
}

func TestOneWrongExampleDoesNotSpoilAClass(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	taught := taughtClassifier(t, "digit", "8", cropOf(t, rng, "3"))
	for range 8 {
		if got := taught.Classify(cropOf(t, rng, "3")); got.Text != "3" || got.Confidence < pipeline.Sure {
			t.Errorf("a 3 reads as %v", got)
		}
	}
}

func TestExamplesOfAnyShapeCanBeStudied(t *testing.T) {
	var crops []image.Image
	for _, size := range []image.Point{{1, 1}, {2, 500}, {500, 1}, {7, 7}, {2000, 100}} {
		crops = append(crops, image.NewGray(image.Rectangle{Max: size}))
	}
	for _, as := range []string{"digit", "mark"} {
		if got := taughtClassifier(t, as, "1", crops...).Classify(cropOf(t, rand.New(rand.NewPCG(1, 0)), "5")); got.Text != "5" {
			t.Errorf("as a %s, a 5 reads as %v", as, got)
		}
	}
}
