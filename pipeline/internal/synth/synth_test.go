package synth

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
)

func TestTracedStrokesRedrawTheirInk(t *testing.T) {
	const pen = 5
	for seed := range uint64(40) {
		ink := Strokes{Curve(randomPoints(rand.New(rand.NewPCG(seed, 0)), 5)...)}.Draw(120, pen).Above(0.5)
		again := raster.NewPlane(ink.W, ink.H)
		Trace(ink).DrawOn(again, 2)
		fromTrace, fromInk := again.Above(0.5).Distance(), ink.Distance()
		for i := range ink.Pix {
			if (ink.Pix[i] && fromTrace.Pix[i] > 2*pen) || (again.Pix[i] > 0.5 && fromInk.Pix[i] > 1) {
				t.Fatalf("seed %d: the trace strays at pixel %d", seed, i)
			}
		}
	}
}

func TestACrossIsTracedAsLongStrokes(t *testing.T) {
	strokes := Trace(Strokes{Curve(0, 0.5, 1, 0.5), Curve(0.5, 0, 0.5, 1)}.Draw(80, 5).Above(0.5))
	if len(strokes) > 3 || strokes[0].Length() < 70 {
		t.Errorf("%d strokes, the first %v long", len(strokes), strokes[0].Length())
	}
}

func TestGeometryLeavesItsInputAlone(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		strokes := Scribble(rng)
		before, target := strokes.Box(), r2.NewBox(2, 3, 7, 4)
		fitted := strokes.Vary(rng, 1).Round(3).Fit(target).Box()
		if r2.Norm(r2.Sub(fitted.Min, target.Min))+r2.Norm(r2.Sub(fitted.Max, target.Max)) > 1e-9 || strokes.Box() != before {
			t.Fatalf("seed %d: fitted to %v; the input went from %v to %v", seed, fitted, before, strokes.Box())
		}
		if still := strokes.Vary(rng, 0).Box(); r2.Norm(r2.Sub(still.Max, before.Max)) > 1e-9 {
			t.Fatalf("seed %d: no looseness moved %v to %v", seed, before, still)
		}
	}
}

func TestWriteMakesEveryGlyphRepeatably(t *testing.T) {
	for _, script := range language.Scripts {
		for _, text := range script.Bases() {
			first, err := Write(text, 40, rand.New(rand.NewPCG(1, 0)))
			if err != nil {
				t.Fatal(err)
			}
			second, _ := Write(text, 40, rand.New(rand.NewPCG(1, 0)))
			if height := first.Rect.Dy(); height < 25 || height > 85 || !bytes.Equal(first.Pix, second.Pix) {
				t.Errorf("%s is %d pixels high, or differs between runs", text, height)
			}
		}
	}
	if _, err := Write("hello", 40, rand.New(rand.NewPCG(1, 0))); err == nil {
		t.Error("a word was taken for a glyph")
	}
}

func TestMannersKeepAStrokeInItsPlace(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		strokes := Strokes{Curve(randomPoints(rng, 6)...)}
		original, sharp, curled := strokes[0], strokes.Sharpen(0.1)[0], strokes.Curl(rng)[0]
		if sharp[0] != original[0] || sharp[len(sharp)-1] != original[len(original)-1] || len(sharp) > len(original)/3 {
			t.Fatalf("seed %d: sharpening left %d of %d points, or moved an end", seed, len(sharp), len(original))
		}
		if added := curled.Length() - original.Length(); added < -1e-9 || added > 0.8*strokes.Span() {
			t.Fatalf("seed %d: curling added %v", seed, added)
		}
	}
}
