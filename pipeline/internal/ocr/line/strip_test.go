package line

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/synth"
)

// fence is a row of bowls with stems, size pixels tall, on a line that slopes and sways.
func fence(size, slope, sway, slant float64) raster.Plane {
	var stems synth.Strokes
	for i := range 40 {
		x := 0.9 * float64(i)
		y := slope*x + sway*math.Sin(x/9)
		stems = append(stems, synth.Stroke{{X: x + slant, Y: y}, {X: x, Y: y + 1}})
		stems = append(stems, synth.Curve(x+0.7*slant, y+0.3, x+0.8*slant-0.3, y+0.2, x+0.5*slant-0.55, y+0.5, x+0.2*slant-0.3, y+0.8, x+0.3*slant, y+0.7))
	}
	return stems.Draw(size, size/10)
}

func TestAnyLineComesOutStraightUprightAndOfOneSize(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 20 {
		size, slope, sway, slant := synth.Between(rng, 18, 90), synth.Between(rng, -0.08, 0.08), synth.Between(rng, 0, 0.3), synth.Between(rng, -0.3, 0.3)
		ink := fence(size, slope, sway, slant)
		faint := float32(synth.Between(rng, 0.2, 1))
		for i := range ink.Pix {
			ink.Pix[i] *= faint
		}
		strip := NewStrip(ink)
		box := strip.Extent(0, strip.Width)
		_, left := sidesOf(strip.Plane())
		if box.Dy() < 22 || box.Dy() > 34 || math.Abs(float64(box.Min.Y+box.Max.Y)/2-middle) > 3 || math.Abs(left) > 0.25 {
			t.Errorf("size %.0f, slope %.2f, sway %.2f, slant %.2f: ink in %v, slant %.2f", size, slope, sway, slant, box, left)
		}
	}
}

func TestDarkPixelsMapBackOntoInk(t *testing.T) {
	ink := fence(50, 0.05, 0.2, 0.2)
	strip, dark := NewStrip(ink), 0
	for i, v := range strip.Pix {
		if at := strip.ToInk(i%strip.Width, i/strip.Width); v == quant.Max {
			if dark++; ink.Sample(float32(at.X-0.5), float32(at.Y-0.5)) < 0.5 {
				t.Fatalf("pixel %d maps to paper at %v", i, at)
			}
		}
	}
	if dark == 0 {
		t.Error("the strip has no full ink")
	}
}

func TestARuleAndAWideGapChangeLittle(t *testing.T) {
	ink := fence(30, 0, 0, 0)
	plain := NewStrip(ink)
	wide := raster.NewPlane(4*ink.W, ink.H)
	for y := range ink.H {
		copy(wide.Row(y)[2*ink.W:], ink.Row(y))
	}
	if got := NewStrip(wide).Width; math.Abs(float64(got-plain.Width)) > 0.05*float64(plain.Width) {
		t.Errorf("blank paper took the width from %d to %d", plain.Width, got)
	}
	synth.Strokes{{r2.Vec{Y: 2}, r2.Vec{X: float64(ink.W), Y: 2}}}.DrawOn(ink, 3)
	if got := NewStrip(ink).Extent(0, plain.Width).Dy(); math.Abs(float64(got-plain.Extent(0, plain.Width).Dy())) > 4 {
		t.Errorf("a headline made the writing %d pixels tall", got)
	}
}

func TestAnyPlaneGivesABoundedStrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for _, size := range [][2]int{{0, 0}, {1, 1}, {3, 1}, {3, 900}, {9000, 2}, {200, 200}} {
		ink := raster.NewPlane(size[0], size[1])
		if NewStrip(ink).Width != 0 {
			t.Errorf("%v of blank paper has a width", size)
		}
		for i := range ink.Pix {
			ink.Pix[i] = rng.Float32()
		}
		if strip := NewStrip(ink); strip.Width > widest+2*gapKept || len(strip.Pix) != Height*strip.Width {
			t.Errorf("%v of noise is %d wide", size, strip.Width)
		}
	}
}
