package read

import (
	"context"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
)

// transcript gathers a page's lines, and hands each over as it comes.
type transcript struct {
	bounds image.Rectangle // of the picture
	onLine func(Line)
	lines  []Line
	first  firstLines // which it has already
}

func (t *transcript) begin(ctx context.Context, first firstLines) {
	if first.text != nil {
		t.add(ctx, first.candidate)
		t.first = first
	}
}

func (t *transcript) toPicture(c candidate) geometry.Transform {
	return c.layer.View.ToPhoto.Then(geometry.Shift(float64(t.bounds.Min.X), float64(t.bounds.Min.Y)))
}

// add takes a candidate's lines. If one was mostly read among the first lines, it takes only the words that were missed there.
func (t *transcript) add(ctx context.Context, c candidate) {
	for words := range c.text.lines(ctx, t.toPicture(c), t.bounds) {
		if fresh := slices.DeleteFunc(slices.Clone(words), t.inFirstLines); 2*len(fresh) <= len(words) {
			words = fresh
		}
		if len(words) == 0 {
			continue
		}
		t.lines = append(t.lines, words)
		if t.onLine != nil {
			t.onLine(words)
		}
	}
}

func (t *transcript) inFirstLines(word Word) bool {
	middle := r2.Vec{X: float64(word.Box.Min.X+word.Box.Max.X) / 2, Y: float64(word.Box.Min.Y+word.Box.Max.Y) / 2}
	return slices.ContainsFunc(t.first.running.cut, func(l runningLine) bool {
		return l.Holds(t.toPicture(t.first.candidate).Inverse().Apply(middle))
	})
}
