package textline

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/synth"
)

// check asks that each written line is found, in order, whole and alone.
func (n *note) check(t *testing.T, photo *image.RGBA, written []synth.Strokes) (layer ink.Layer, quarters int, lines []Line) {
	t.Helper()
	const leastKept, leastPure = 0.92, 0.8
	if layer, quarters, lines = n.cut(photo); len(lines) != len(written) {
		t.Fatalf("%s: %d lines, want %d", n.script, len(lines), len(written))
	}
	for i, line := range lines {
		if kept, pure := n.match(line, layer, written[i], photo.Rect.Size()); kept < leastKept || pure < leastPure {
			t.Errorf("%s: line %d keeps %.2f of its strokes, and %.2f of its ink is theirs", n.script, i+1, kept, pure)
		}
	}
	return layer, quarters, lines
}

func TestLinesAreFoundWholeAndAlone(t *testing.T) {
	for name, change := range pages {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(2) {
				n := newNote(t, seed)
				change(n)
				photo, written := n.shoot(t)
				layer, quarters, _ := n.check(t, photo, written)
				if across := Across(layer.Writing, layer.View.Size); n.words[0] > 1 && across > 0.5 != (quarters%2 == 0) {
					t.Errorf("%s: Across is %.2f, and the page needs %d quarter turns", n.script, across, quarters)
				}
			}
		})
	}
}

func TestEveryQuarterTurnIsUndone(t *testing.T) {
	for quarters := range 4 {
		n := newNote(t, 2)
		n.Turn, n.words = 90*float64(quarters), []int{3, 2}
		photo, written := n.shoot(t)
		layer, _, lines := n.check(t, photo, written)
		if off := n.degreesOff(layer, lines[0]); math.Abs(off) > 3 {
			t.Errorf("after %d quarters the line runs %.0f degrees off", quarters, off)
		}
	}
}

// degreesOff returns the angle between the rows of a line's ink and the way that it was written.
func (n *note) degreesOff(layer ink.Layer, line Line) float64 {
	at := func(x int) r2.Vec { return layer.View.ToPhoto.Apply(line.ToView(r2.Vec{X: float64(x)})) }
	run := r2.Sub(at(line.Width), at(0))
	return math.Remainder(math.Atan2(run.Y, run.X)*180/math.Pi-n.Turn, 360)
}

func TestATiltedWordIsLevelledAndLargeEnough(t *testing.T) {
	for _, turn := range []float64{-28, -12, 0, 20} {
		n := newNote(t, 0)
		n.Turn, n.Height, n.Margin = turn, 70, 0.5
		photo, written, err := n.Note("किताबें", n.Running, n.rng)
		if err != nil {
			t.Fatal(err)
		}
		layer, _, lines := n.check(t, photo, written)
		at := func(y float64) r2.Vec { return layer.View.ToPhoto.Apply(lines[0].ToView(r2.Vec{Y: y})) }
		body := float64(n.Height) / r2.Norm(r2.Sub(at(1), at(0)))
		if off := n.degreesOff(layer, lines[0]); math.Abs(off) > 5 || body < 18 {
			t.Errorf("at %v degrees: %.0f off, with a body of %.0f pixels", turn, off, body)
		}
	}
}

func TestOneSyllableIsOneWholeLine(t *testing.T) {
	for seed, word := range []string{"है,", "તે", "नहीं", "છે."} {
		n := newNote(t, uint64(seed))
		n.Height, n.Margin, n.Signs, n.Pen = 70, 0.1, 2.2, 0.13
		photo, written, err := n.Note(word, n.Running, n.rng)
		if err != nil {
			t.Fatal(err)
		}
		n.check(t, photo, written)
	}
}

func TestLinesCutByThePictureAreDropped(t *testing.T) {
	for seed := range uint64(4) {
		n := newNote(t, seed)
		n.words, n.Untidy, n.Signs, n.LinePitch = []int{5, 4, 5}, 0, 1, 2.4
		photo, written := n.shoot(t)
		middle := func(line synth.Strokes) int { return int(line.Box().Center().Y) }
		part := image.Rect(0, middle(written[0])+n.Height/8, photo.Rect.Dx(), middle(written[2]))
		crop := image.NewRGBA(part.Sub(part.Min))
		draw.Draw(crop, crop.Rect, photo, part.Min, draw.Src)
		n.check(t, crop, []synth.Strokes{written[1].Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y - float64(part.Min.Y)} })})
	}
}

func TestABindingIsNotWriting(t *testing.T) {
	n := newNote(t, 3)
	n.Margin = 4
	photo, written := n.shoot(t)
	for y := 0; y < photo.Rect.Dy(); y += 3 * n.Height / 2 {
		for _, ring := range []image.Rectangle{image.Rect(0, 0, 2*n.Height, n.Height/6), image.Rect(3*n.Height/2, -n.Height/4, 2*n.Height+4, n.Height/2)} {
			draw.Draw(photo, ring.Add(image.Pt(0, y)), image.NewUniform(color.Gray{30}), image.Point{}, draw.Src)
		}
	}
	n.check(t, photo, written)
}

func TestNoiseGivesBoundedLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 25 {
		picture := image.NewGray(image.Rect(0, 0, int(synth.LogBetween(rng, 1, 500)), int(synth.LogBetween(rng, 1, 500))))
		draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
		for range int(synth.LogBetween(rng, 1, 1500)) {
			at := image.Pt(rng.IntN(picture.Rect.Dx()), rng.IntN(picture.Rect.Dy()))
			size := image.Pt(int(synth.LogBetween(rng, 1, 30)), int(synth.LogBetween(rng, 1, 30)))
			draw.Draw(picture, image.Rectangle{at, at.Add(size)}, image.Black, image.Point{}, draw.Src)
		}
		photo := paper.NewPhoto(picture)
		layer := ink.Extract(photo, ink.Hints{})
		if across := Across(layer.Writing, layer.View.Size); !(across >= 0 && across <= 1) {
			t.Errorf("%v: Across is %v", picture.Rect, across)
		}
		for _, line := range linesOf(photo, layer, rng.IntN(4)) {
			for _, dark := range line.Ink().Pix {
				if !(dark >= 0 && dark <= 1) {
					t.Fatalf("%v: a darkness of %v", picture.Rect, dark)
				}
			}
		}
	}
}

// BenchmarkLines cuts a full page: 22 lines of 8 words.
func BenchmarkLines(b *testing.B) {
	n := newNote(b, 0)
	pages["ruled"](n)
	n.Height, n.words = 36, nil
	for range 22 {
		n.words = append(n.words, 8)
	}
	photo, _ := n.shoot(b)
	layer, _, lines := n.cut(photo)
	if len(lines) != len(n.words) {
		b.Fatalf("%d lines", len(lines))
	}
	for b.Loop() {
		Across(layer.Writing, layer.View.Size)
		NewBlock(layer, 0).Lines()
	}
}
