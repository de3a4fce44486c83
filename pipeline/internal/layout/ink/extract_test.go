package ink

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
)

const height = 50

// drawn returns strokes, given in glyph heights, as a glyph.
func drawn(strokes ...synth.Stroke) *image.Gray {
	return synth.Strokes(strokes).Draw(height, 3.5).Gray()
}

func ring() *image.Gray {
	var xy []float64
	for angle := 0.0; angle < 2*math.Pi+0.3; angle += 0.3 {
		xy = append(xy, 0.4*math.Cos(angle), 0.5*math.Sin(angle))
	}
	return drawn(synth.Curve(xy...))
}

func extract(s scene.Scene, text scene.Text) Layer {
	s.Height, s.Specks = height, 0
	picture, _ := s.Photo(text, rand.New(rand.NewPCG(1, 0)))
	return Extract(paper.NewPhoto(picture), Hints{})
}

// isClosed reports whether a blob surrounds the middle of its box.
func isClosed(blob Blob, width int) bool {
	open := map[image.Point]bool{}
	for i := range blob.Box.Dx() * blob.Box.Dy() {
		open[blob.Box.Min.Add(image.Pt(i%blob.Box.Dx(), i/blob.Box.Dx()))] = true
	}
	for _, i := range blob.Pixels {
		delete(open, image.Pt(int(i)%width, int(i)/width))
	}
	for queue := []image.Point{blob.Box.Min.Add(blob.Box.Max).Div(2)}; len(queue) > 0; queue = queue[1:] {
		if p := queue[0]; !p.In(blob.Box) {
			return false
		} else if open[p] {
			delete(open, p)
			queue = append(queue, p.Add(image.Pt(1, 0)), p.Add(image.Pt(-1, 0)), p.Add(image.Pt(0, 1)), p.Add(image.Pt(0, -1)))
		}
	}
	return true
}

func TestRulesGoAndStrokesStayWhole(t *testing.T) {
	row := slices.Repeat([]scene.Word{{ring()}}, 4)
	for name, change := range map[string]func(*scene.Scene){
		"pale rules":            func(s *scene.Scene) { s.RuleDrop = -0.3 },
		"dark rules, crossed":   func(s *scene.Scene) { s.Rule, s.RuleDrop = s.Ink, -0.3 },
		"dark rules, rested on": func(s *scene.Scene) { s.Rule, s.RuleWidth, s.RuleDrop, s.Untidy = s.Ink, 0.06, 0, 0 },
		"curled":                func(s *scene.Scene) { s.Rule, s.Curl = s.Ink, 0.3 },
		"squared":               func(s *scene.Scene) { s.Ruling, s.Rule, s.RuleDrop = scene.Squared, s.Ink, -0.4 },
		"grid":                  func(s *scene.Scene) { s.Ruling, s.Rule = scene.Grid, s.Ink },
		"boxes":                 func(s *scene.Scene) { s.Ruling, s.Rule = scene.Boxes, s.Ink },
		"pencil in a black grid": func(s *scene.Scene) {
			s.Ruling, s.Rule, s.Ink = scene.Grid, scene.Colour{}, scene.Colour{0.65, 0.65, 0.65}
		},
	} {
		notebook := scene.Notebook()
		change(&notebook)
		layer := extract(notebook, scene.Text{row, row})
		closed := 0
		for _, blob := range layer.Blobs {
			if isClosed(blob, layer.View.Size.X) && blob.Span() < 1.3*layer.Size {
				closed++
			}
		}
		if size := layer.Size / layer.View.Zoom(); len(layer.Blobs) != 8 || closed != 8 || math.Abs(size/height-1) > 0.2 {
			t.Errorf("%s: %d blobs, %d whole rings, size %.0f; want 8, 8, %d", name, len(layer.Blobs), closed, size, height)
		}
	}
}

func TestHeadlinesAndStemsAreNotRules(t *testing.T) {
	word := []synth.Stroke{synth.Curve(0, 0, 2, 0, 4.2, 0)}
	for x := 0.8; x < 4.2; x++ {
		word = append(word, synth.Curve(x, 0, x, 0.5, x, 1), synth.Curve(x-0.5, 0, x-0.55, 0.4, x-0.3, 0.6, x, 0.5))
	}
	stem := drawn(synth.Curve(0, 0, 0, 0.8, 0, 1.6))
	layer := extract(scene.Notebook(), scene.Text{{{drawn(word...)}, {ring(), stem}}})
	var spans []float64
	for _, blob := range layer.Blobs {
		spans = append(spans, blob.Span()/layer.View.Zoom()/height)
	}
	slices.Sort(spans)
	if !slices.EqualFunc(spans, []float64{1, 1.6, 4.2}, func(a, b float64) bool { return math.Abs(a-b) < 0.25 }) {
		t.Errorf("blobs span %.1f glyph heights", spans)
	}
}
