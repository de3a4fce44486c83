package feature

import (
	"math"
	"slices"
	"testing"

	"vachak/pipeline/internal/imaging/raster"
)

func TestMedianDropsASpeckAndKeepsAnEdge(t *testing.T) {
	got := median(planeOf(drawn("###.... ###..#. ###....")))
	expect(t, "middle row", got.Row(1), 1, 1, 1, 0, 0, 0, 0)
}

func TestOtsuCutsWhereTheVarianceBetweenIsWidest(t *testing.T) {
	// Cutting under 0.4 leaves 4·3·0.6² = 4.3, and over it 6·1·(1 - 0.8/6)² = 4.5.
	expect(t, "ink", planeOf(otsu(raster.Plane{W: 7, H: 1, Pix: []float32{0, 0, 0, 0, 0.4, 0.4, 1}})).Pix, 0, 0, 0, 0, 0, 0, 1)
	// With 0.5 it is 5.3 against 4.2.
	expect(t, "ink", planeOf(otsu(raster.Plane{W: 7, H: 1, Pix: []float32{0, 0, 0, 0, 0.5, 0.5, 1}})).Pix, 0, 0, 0, 0, 1, 1, 1)
}

func TestMorphology(t *testing.T) {
	expect(t, "opened", planeOf(opened(drawn("##... #####"))).Pix, planeOf(drawn("##... ##...")).Pix...)
	expect(t, "dilated", planeOf(dilate(drawn("... .#. ..."))).Pix, planeOf(drawn(".#. ### .#.")).Pix...)
	expect(t, "nearest", planeOf(nearest(drawn("... .#. ..#"), 4)).Pix, planeOf(drawn("##.. ##.. ..## ..##")).Pix...)
	expect(t, "softened", softened(drawn("... .#. ...")).Pix, 0.1, 0.1, 0.1, 0.1, 0.2, 0.1, 0.1, 0.1, 0.1)
}

func TestWienerOfOneDot(t *testing.T) {
	// Nine of 36 pixels have a mean of 1/9 and one same variance, so the noise is a quarter of it.
	got := wiener(planeOf(painted(6, func(x, y int) bool { return x == 2 && y == 2 })))
	expect(t, "row", got.Row(2), 0, 0.25/9, 1.0/9+0.75*8/9, 0.25/9, 0, 0)
}

func TestEqualisingStretchesContrastOnlySoFar(t *testing.T) {
	// Every tile holds the same 64 greys once each, a quarter of the range.
	p := raster.NewPlane(32, 32)
	for i := range p.Pix {
		p.Pix[i] = float32(i/32%8*8+i%8) / 255
	}
	got := equalise(p).Pix
	if span, want := slices.Max(got)-slices.Min(got), 63*(0.014+(1-64*0.014)/256); math.Abs(float64(span)-want) > 1e-3 {
		t.Errorf("the greys span %v, want %v", span, want)
	}
}

func TestWaveletFiltersAreWhatTheirDefinitionsAsk(t *testing.T) {
	for name, taps := range lowPass {
		var even, odd float32
		for i := 0; i < len(taps); i += 2 {
			even, odd = even+taps[i], odd+taps[i+1]
		}
		expect(t, name+" halves", []float32{even, odd}, math.Sqrt2/2, math.Sqrt2/2)
		for shift := 0; shift < len(taps) && name != "bior1.3"; shift += 2 {
			var product float32
			for i, tap := range taps[shift:] {
				product += tap * taps[i]
			}
			expect(t, name+" against itself", []float32{product}, bit(shift == 0))
		}
		// Mirrored edges leave a flat picture flat, and each level doubles it.
		flat := approximate(planeOf(painted(64, func(int, int) bool { return true })), taps, 3).Pix
		expect(t, name+" of flat", []float32{slices.Min(flat), slices.Max(flat)}, 8, 8)
	}
}

func TestHaarGivesScaledBlockSums(t *testing.T) {
	m := speckled(64, 2)
	want := zoneCounts(m, 8)
	for i := range want {
		want[i] /= 8
	}
	expect(t, "level 3", approximate(planeOf(m), haar, 3).Pix, want...)
}

func TestBinaryPatterns(t *testing.T) {
	uniform := slices.DeleteFunc(slices.Clone(uniformBin[:]), func(bin int) bool { return bin == 58 })
	if len(slices.Compact(uniform)) != 58 || uniformBin[0b11000011] == 58 || uniformBin[0b00000101] != 58 {
		t.Errorf("bins %v", uniformBin)
	}
	// On a ramp that darkens to the east, five neighbours are no lighter, from south round to north,
	// and east and north-east are darker than their opposites.
	ramp := raster.NewPlane(textureSide, textureSide)
	for i := range ramp.Pix {
		ramp.Pix[i] = float32(i%textureSide) / 20
	}
	const inner, blocks = 5, 16
	lbp, cslbp := uniformLBP(12, 2).histograms(ramp), centreSymmetricLBP(12).histograms(ramp)
	expect(t, "an inner block", []float32{lbp[inner*59+uniformBin[0b11000111]], cslbp[inner*16+0b0011]}, 144, 144)
	var inBlocks float32
	for block := range blocks {
		inBlocks += cslbp[block*16+0b0011]
	}
	expect(t, "the whole", cslbp[blocks*16+0b0011:][:1], inBlocks)
}
