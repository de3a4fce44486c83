package feature

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/synth"
)

// drawn reads rows of # and dots.
func drawn(rows string) raster.Mask {
	lines := strings.Fields(rows)
	m := raster.NewMask(len(lines[0]), len(lines))
	for i, c := range strings.Join(lines, "") {
		m.Pix[i] = c == '#'
	}
	return m
}

func painted(side int, ink func(x, y int) bool) raster.Mask {
	m := raster.NewMask(side, side)
	for i := range m.Pix {
		m.Pix[i] = ink(i%side, i/side)
	}
	return m
}

func speckled(side int, seed uint64) raster.Mask {
	rng := rand.New(rand.NewPCG(seed, 0))
	return painted(side, func(int, int) bool { return rng.IntN(2) == 0 })
}

func expect(t *testing.T, what string, got []float32, want ...float32) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

var paperLengths = map[string]int{
	"pixel-ratio": 64, "gradient": 108, "geometry": 82, "profiles": 298, "lbp": 1003, "cslbp": 272, "wavelet": 64,
	"lbp-8-2": 2183, "lbp-16-1": 590, "lbp-24-1": 295, "cslbp-16": 160,
	"haar-2": 256, "haar-4": 16, "db2-2": 324, "sym2-4": 36, "db3-3": 144, "db4-2": 441, "db4-3": 196, "db4-4": 100,
	"coif1-2": 361, "bior1.3-4": 64, "fk6-3": 144, "rbio1.1-3": 64,
	"pant": 93, "pant-steps": 93, "zones": 64, "projections": 94, "chain-code": 100, "chain-code+projections+zones": 258,
	"structural": 210, "zone-patterns": 576, "cross-correlation": 34, "patel-desai": 122, "topology": 4,
	"affine": 4, "affine-4": 64, "affine-5": 100, "affine-8": 256, "Gradient + LBP": 1111, "pixels": 48 * 48 * 2,
}

func joinedFrom(t *testing.T, list string) Family {
	t.Helper()
	family, err := Join(Split(list), nil)
	if err != nil {
		t.Fatal(err)
	}
	return family
}

func TestAnyInkGivesThePapersLengths(t *testing.T) {
	pictures := []raster.Plane{
		planeOf(drawn("#")), planeOf(drawn(strings.Repeat("#", 300))), planeOf(drawn(strings.Repeat("# ", 300))),
		planeOf(speckled(150, 1)), planeOf(painted(120, func(x, y int) bool { return x == y })),
		planeOf(painted(100, func(x, y int) bool { return x%99 == 0 && y%99 == 0 })),
	}
	for seed := range uint64(6) {
		pictures = append(pictures, synth.Scribble(rand.New(rand.NewPCG(seed, 0))).Draw(20+20*float64(seed), 2))
	}
	for i, picture := range pictures {
		g := NewGlyph(picture.Gray())
		for name, length := range paperLengths {
			family := joinedFrom(t, name)
			values := family.Extract(g)
			if family.Length() != length || len(values) != length || slices.ContainsFunc(values, func(v float32) bool { return !(math.Abs(float64(v)) < 1e6) }) {
				t.Errorf("%s of picture %d: %d values, declared %d, want %d finite ones", name, i, len(values), family.Length(), length)
			}
		}
	}
}

func TestMarginsAndPaleInkChangeNothing(t *testing.T) {
	ink := planeOf(painted(60, func(x, y int) bool { return x < 5 || y < 5 || x-y < 4 && y-x < 4 }))
	moved := ink.Crop(image.Rect(-31, -7, 70, 90))
	for i := range moved.Pix {
		moved.Pix[i] *= 0.4
	}
	a, b := NewGlyph(ink.Gray()), NewGlyph(moved.Gray())
	for name := range paperLengths {
		if family := joinedFrom(t, name); name != Pixels && !slices.Equal(family.Extract(a), family.Extract(b)) {
			t.Errorf("%s changed", name)
		}
	}
}

func TestABlankHasNoFeatures(t *testing.T) {
	if NewGlyph(raster.NewPlane(9, 9).Gray()) != nil || NewGlyph(&image.Gray{}) != nil {
		t.Error("found a glyph")
	}
}

func TestJoinKeepsOrderAndNamesFaults(t *testing.T) {
	g := NewGlyph(planeOf(speckled(20, 1)).Gray())
	expect(t, "joined", joinedFrom(t, "zones+affine").Extract(g), append(joinedFrom(t, "zones").Extract(g), joinedFrom(t, "affine").Extract(g)...)...)
	for list, want := range map[string]string{"": "no features", "hog": `unknown features "hog"`, "lbp+lbp": "twice", Pretrained: "no network"} {
		if _, err := Join(Split(list), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", list, err, want)
		}
	}
}
