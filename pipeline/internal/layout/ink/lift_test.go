package ink

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"vachak/pipeline/internal/layout/page"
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

func lift(s scene.Scene, text scene.Text) Lifted {
	s.Height, s.Specks = height, 0
	picture, _ := s.Photo(text, rand.New(rand.NewPCG(1, 0)))
	return Lift(page.NewPhoto(picture), Hints{})
}

// isClosed reports whether a mark surrounds the middle of its box.
func isClosed(mark Mark, width int) bool {
	open := map[image.Point]bool{}
	for i := range mark.Box.Dx() * mark.Box.Dy() {
		open[mark.Box.Min.Add(image.Pt(i%mark.Box.Dx(), i/mark.Box.Dx()))] = true
	}
	for _, i := range mark.Pixels {
		delete(open, image.Pt(int(i)%width, int(i)/width))
	}
	for queue := []image.Point{mark.Box.Min.Add(mark.Box.Max).Div(2)}; len(queue) > 0; queue = queue[1:] {
		if p := queue[0]; !p.In(mark.Box) {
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
		lifted := lift(notebook, scene.Text{row, row})
		closed := 0
		for _, mark := range lifted.Marks {
			if isClosed(mark, lifted.View.Size.X) && mark.Span() < 1.3*lifted.Size {
				closed++
			}
		}
		if size := lifted.Size / lifted.View.Zoom(); len(lifted.Marks) != 8 || closed != 8 || math.Abs(size/height-1) > 0.2 {
			t.Errorf("%s: %d marks, %d whole rings, size %.0f; want 8, 8, %d", name, len(lifted.Marks), closed, size, height)
		}
	}
}

func TestHeadlinesAndStemsAreNotRules(t *testing.T) {
	word := []synth.Stroke{synth.Curve(0, 0, 2, 0, 4.2, 0)}
	for x := 0.8; x < 4.2; x++ {
		word = append(word, synth.Curve(x, 0, x, 0.5, x, 1), synth.Curve(x-0.5, 0, x-0.55, 0.4, x-0.3, 0.6, x, 0.5))
	}
	stem := drawn(synth.Curve(0, 0, 0, 0.8, 0, 1.6))
	lifted := lift(scene.Notebook(), scene.Text{{{drawn(word...)}, {ring(), stem}}})
	var spans []float64
	for _, mark := range lifted.Marks {
		spans = append(spans, mark.Span()/lifted.View.Zoom()/height)
	}
	slices.Sort(spans)
	if !slices.EqualFunc(spans, []float64{1, 1.6, 4.2}, func(a, b float64) bool { return math.Abs(a-b) < 0.25 }) {
		t.Errorf("marks span %.1f glyph heights", spans)
	}
}
