package glyph

import (
	"image"
	"math/rand/v2"
	"testing"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/synth"
)

var three = synth.Strokes{synth.Curve(0, 0.1, 0.4, 0, 0.55, 0.25, 0.25, 0.48), synth.Curve(0.25, 0.48, 0.6, 0.7, 0.4, 1, 0, 0.9)}

// overlap is the share of two glyphs' redrawn ink that lies within two pixels of the other's.
func overlap(t *testing.T, a, b *image.Gray) float64 {
	t.Helper()
	var masks []raster.Mask
	for _, picture := range []*image.Gray{a, b} {
		g, ok := Normalise(picture)
		if !ok {
			t.Fatal("no ink found")
		}
		masks = append(masks, g.Plane(Redrawn).Above(0.5))
	}
	near := 0
	for i, mask := range masks {
		for k, away := range masks[1-i].Distance().Pix {
			if mask.Pix[k] && away <= 2 {
				near++
			}
		}
	}
	return float64(near) / float64(masks[0].Count()+masks[1].Count())
}

func TestSizeAndPenMakeNoDifference(t *testing.T) {
	usual := three.Draw(60, 4).Gray()
	for _, size := range []float64{18, 60, 400} {
		for _, pen := range []float64{0.015, 0.06, 0.13} {
			picture := three.Draw(size, max(pen*size, 1)).Gray()
			g, _ := Normalise(picture)
			if share, width := overlap(t, usual, picture), g.Plane(Redrawn).Above(0.5).StrokeWidth(); share < 0.9 || width < 2.2 || width > 3.8 {
				t.Errorf("size %v, pen %v: overlap %.2f, stroke width %.1f", size, pen, share, width)
			}
		}
	}
}

// photograph puts ink on grey paper that darkens to the right, with grain.
func photograph(ink raster.Plane, depth float32) *image.Gray {
	rng := rand.New(rand.NewPCG(1, 0))
	dark := raster.NewPlane(ink.W, ink.H)
	for i, v := range ink.Pix {
		dark.Pix[i] = 1 - (0.8-0.3*float32(i%ink.W)/float32(ink.W))*(1-depth*v) + float32(0.008*rng.NormFloat64())
	}
	return dark.Gray()
}

func TestIsolateRemovesWhatIsNotTheGlyph(t *testing.T) {
	for name, clutter := range map[string]synth.Strokes{
		"shade only":     nil,
		"cell rules":     {synth.Curve(2, 0, 3, 100), synth.Curve(0, 97, 100, 96)},
		"a rule through": {synth.Curve(0, 60, 100, 61)},
		"a neighbour":    {synth.Curve(100, 40, 95, 44, 100, 50)},
		"a far speck":    {synth.Curve(92, 8, 92, 8.5)},
	} {
		ink := raster.NewPlane(100, 100)
		append(three.Place(30, 30, 42), clutter...).DrawOn(ink, 2.5)
		for _, depth := range []float32{0.25, 0.9} {
			if share := overlap(t, three.Draw(60, 4).Gray(), Isolate(photograph(ink, depth))); share < 0.9 {
				t.Errorf("%s, ink depth %v: overlap %.2f", name, depth, share)
			}
		}
	}
}

func TestIsolateKeepsAHeadlineAStemAndADot(t *testing.T) {
	for name, part := range map[string]synth.Stroke{
		"headline": synth.Curve(-0.2, 0, 0.8, 0), "stem": synth.Curve(0.85, 0, 0.85, 1), "dot": synth.Curve(0.3, -0.3, 0.32, -0.3),
	} {
		tight := append(three[:2:2], part).Draw(60, 4).Gray()
		if before, after := raster.Darkness(tight).Above(0.5).Count(), raster.Darkness(Isolate(tight)).Above(0.5).Count(); after < before-2 {
			t.Errorf("%s: %d of %d pixels are left", name, after, before)
		}
	}
}

func TestBlankPaperHasNoGlyph(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {3, 200}, {80, 80}, {900, 700}} {
		if _, ok := Normalise(Isolate(photograph(raster.NewPlane(size.X, size.Y), 1))); ok {
			t.Errorf("found ink on a blank of %v", size)
		}
	}
}
