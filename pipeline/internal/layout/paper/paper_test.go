package paper_test

import (
	"image"
	"math/rand/v2"
	"testing"

	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/synth/scene"
)

func TestPaperHoldsTheWritingAndLeavesTheDesk(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*scene.Scene)
		edges  bool
	}{
		"wood":                  {func(*scene.Scene) {}, true},
		"black desk":            {func(s *scene.Scene) { s.Desk = scene.Colour{0.05, 0.05, 0.05} }, true},
		"grey desk":             {func(s *scene.Scene) { s.Desk, s.Wood, s.Shadow = scene.Colour{0.6, 0.6, 0.6}, 0, 0 }, true},
		"steep":                 {func(s *scene.Scene) { s.Turn, s.Taper = 25, 0.2 }, true},
		"hard shadow":           {func(s *scene.Scene) { s.Shadow, s.ShadowEdge = 0.55, 0.05 }, true},
		"scan":                  {func(s *scene.Scene) { s.DeskWidth = 0 }, false},
		"scan with hard shadow": {func(s *scene.Scene) { s.DeskWidth, s.Shadow, s.ShadowEdge = 0, 0.55, 0.05 }, false},
	} {
		rng := rand.New(rand.NewPCG(3, 0))
		notebook := scene.Notebook()
		test.change(&notebook)
		text, err := scene.Handwrite("12 345 6\n78 90 12", notebook.Height, rng)
		if err != nil {
			t.Fatal(err)
		}
		picture, words := notebook.Photo(text, rng)
		photo := paper.NewPhoto(picture)
		if photo.Paper.Share < 1 != test.edges {
			t.Errorf("%s: the paper takes %.2f of the picture", name, photo.Paper.Share)
		}
		view := photo.Render(photo.Paper.Flat)
		for _, word := range words {
			if box := view.ToPhoto.Inverse().Bounds(word); !box.In(view.Gray.Rect) {
				t.Errorf("%s: a word at %v is outside the view %v", name, box, view.Size)
			}
		}
		if share := area(view.Size) / area(picture.Rect.Size()); test.edges && share > 0.7 {
			t.Errorf("%s: the view takes %.2f of the picture", name, share)
		}
	}
}

func area(size image.Point) float64 { return float64(size.X * size.Y) }
