package cell

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMarkValue(t *testing.T) {
	for symbols, want := range map[string]string{
		"": "", "0": "0", "007": "7", "h": "0.5", "0h": "0.5", "12h": "12.5", "100": "100", "x": "x", "3+1h": "3+1.5", "3+x": "3+x",
		"?": "?", "1000": "?", "h2": "?", "2hh": "?", "3+": "?", "3x": "?", "3?": "?",
	} {
		if got := MarkValue(symbols); got != want {
			t.Errorf("%q is %q, want %q", symbols, got, want)
		}
	}
}

func TestSearchAgreesWithSummingEveryAlignment(t *testing.T) {
	const places, outputs = 4, 3 // the gap, 0 and 1
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		frames := make([][]float64, places)
		for i := range frames {
			a, b, c := 0.05+rng.Float64(), 0.05+rng.Float64(), 0.05+rng.Float64()
			frames[i] = []float64{a / (a + b + c), b / (a + b + c), c / (a + b + c)}
		}
		want := map[string]float64{}
		for path := range int(math.Pow(outputs, places)) {
			symbols, chance, last := "", 1.0, 0
			for _, frame := range frames {
				output := path % outputs
				if output != 0 && output != last {
					symbols += Symbols[output-1 : output]
				}
				path, chance, last = path/outputs, chance*frame[output], output
			}
			want[MarkValue(symbols)] += chance
		}
		if got := search(frames, MarkValue); !slices.EqualFunc(got, ranked(want), func(a, b Guess) bool {
			return a.Value == b.Value && math.Abs(a.Confidence-b.Confidence) < 1e-9
		}) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, ranked(want))
		}
	}
}

func TestStripPutsTheCellInOnePlaceInAnyLight(t *testing.T) {
	for _, paper := range []color.RGBA{{250, 250, 250, 255}, {70, 90, 130, 255}} {
		for _, side := range []int{40, 200} {
			picture := image.NewRGBA(image.Rect(-side, -side, 2*side, 2*side))
			draw.Draw(picture, picture.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
			red := color.RGBA{paper.R, paper.G / 2, paper.B / 2, 255}
			draw.Draw(picture, image.Rect(side/5, side/5, side*3/10, side*4/5), image.NewUniform(red), image.Point{}, draw.Src)
			strip := NewStrip(picture, image.Rect(0, 0, side, side))
			at := func(x int) []int8 { return strip[(Height/2*strip.Width()+SideMargin+x)*Channels:][:Channels] }
			if stroke, beside := at(10), at(25); slices.Min(stroke) < 100 || slices.Max(beside) > 3 {
				t.Errorf("paper %v, side %d: the stroke is %v and the paper %v", paper, side, stroke, beside)
			}
		}
	}
}

func TestStripOfAnyRectangleIsWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	picture := image.NewGray(image.Rect(0, 0, 50, 40))
	for range 300 {
		inner := image.Rect(rng.IntN(120)-40, rng.IntN(80)-20, rng.IntN(120)-40, rng.IntN(80)-20)
		if strip := NewStrip(picture, inner); strip.Width() < CellHeight+2*SideMargin || strip.Width()%widthStep != 0 {
			t.Fatalf("%v gives a strip %d wide", inner, strip.Width())
		}
	}
}
