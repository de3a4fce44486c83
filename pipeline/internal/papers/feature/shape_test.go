package feature

import (
	"image"
	"math"
	"slices"
	"testing"

	"vachak/pipeline/internal/imaging/raster"
)

func TestCountsWorkedByHand(t *testing.T) {
	m := drawn("##.. #... ...# ..##")
	expect(t, "zones", zoneCounts(m, 2), 3, 0, 0, 3)
	expect(t, "patterns", zonePatterns(m), 0b1110, 0, 0, 0b0111)
	expect(t, "projections", projections(drawn("### #.. ...")), 3, 1, 0, 2, 1, 1, 1, 2, 1, 0, 0, 0, 1, 1, 1, 1)
	expect(t, "ratios", pixelRatios(painted(64, func(x, y int) bool { return x < 8 && y < 2 }))[:2], 16.0/48, 0)
}

func TestGradientsPointTowardsALine(t *testing.T) {
	const middle = 4 * 12
	level := gradients(painted(63, func(_, y int) bool { return y == 30 }))
	expect(t, "level", level[middle:][:12], 0, 0, 0, 21, 0, 0, 0, 0, 0, 21, 0, 0)
	upright := gradients(painted(63, func(x, _ int) bool { return x == 30 }))
	expect(t, "upright", upright[middle:][:12], 21, 0, 0, 0, 0, 0, 21, 0, 0, 0, 0, 0)
}

func TestChainCodeRunsClockwiseFromTheFoot(t *testing.T) {
	// 1 is east, and they count anticlockwise.
	expect(t, "ring", chainCode(drawn(".##. #..# #..# .##.")), 4, 3, 2, 1, 8, 7, 6)
	expect(t, "fork", chainCode(drawn("#...# .#.#. ..#.. ..#..")), 3, 4, 4, 2, 2)
}

func TestDecompositionTakesPiecesFromTheLeft(t *testing.T) {
	expect(t, "a vee and a stem", decomposition(drawn("......# #...#.# .#.#..# ..#....")),
		3.0/5, 5.0/15, 5.0/4, 4, 4, 2, 2,
		3, 1, 3.0/2, 3, 3)
}

func TestLinesAreCountedByKind(t *testing.T) {
	for picture, want := range map[string]lines{
		"..... ##### .....":             {counts: [4]int{1, 0, 0, 0}, lengths: [4]int{4, 0, 0, 0}},
		"...# ..#. .#.. #...":           {counts: [4]int{0, 1, 0, 0}, lengths: [4]int{0, 3, 0, 0}},
		"###. ...# ...# ...# ...#":      {counts: [4]int{1, 0, 1, 0}, lengths: [4]int{3, 0, 3, 0}},
		"#...# .#.#. ..#.. .#.#. #...#": {counts: [4]int{0, 2, 0, 2}, lengths: [4]int{0, 2, 0, 4}, junctions: 1},
	} {
		if got := findLines(drawn(picture)); got.counts != want.counts || got.lengths != want.lengths || got.junctions != want.junctions {
			t.Errorf("%s: got %+v, want %+v", picture, got, want)
		}
	}
	if got := findSteps(drawn("###. ...# ...# ...# ...#")).lengths; got != [4]int{2, 0, 3, 1} {
		t.Errorf("steps of %v", got)
	}
}

func TestAStemByBothTheses(t *testing.T) {
	stem := painted(36, func(x, _ int) bool { return x == 18 })
	values := pant(stem, findLines)
	expect(t, "middle zone", values[4*9:][:9], 1, 1, 0.8, 1, 0, 0, 11.0/12, 0, 1)
	expect(t, "first Hu moment", values[81:82], (36*36-1)/12.0/36)
	expect(t, "Euler number, area, centroid, eccentricity", values[88:], 1, 1.0/36, 0.5, 17.5/36, 1)
	expect(t, "zone area and Euler number", []float32{geometry(stem)[4*9+8], geometry(stem)[81]}, 1.0/12, 1)
}

// holes floods the paper, which joins only by sides.
func holes(m raster.Mask) int {
	seen, count := map[image.Point]bool{}, -1
	var flood func(p image.Point) bool
	flood = func(p image.Point) bool {
		if seen[p] || m.At(p.X, p.Y) || !p.In(image.Rect(-1, -1, m.W+1, m.H+1)) {
			return false
		}
		seen[p] = true
		for d := 0; d < 8; d += 2 {
			flood(p.Add(compass[d]))
		}
		return true
	}
	for i := range (m.W + 1) * (m.H + 1) {
		count += int(bit(flood(image.Pt(i%(m.W+1)-1, i/(m.W+1)-1))))
	}
	return count
}

func TestEulerIsPiecesLessHoles(t *testing.T) {
	for seed := range uint64(50) {
		if m := speckled(12, seed); euler(m) != len(m.Components())-holes(m) {
			t.Errorf("seed %d: got %d, with %d pieces and %d holes", seed, euler(m), len(m.Components()), holes(m))
		}
	}
}

func TestPatelAndDesai(t *testing.T) {
	cup := painted(40, func(x, y int) bool { return x < 8 || x >= 32 || y >= 32 })
	values := patelDesai(cup)
	expect(t, "pieces", values[:5], 1, 2, 1, 1, 1)
	expect(t, "first Hu moment of a bar of 8 × 20", values[5:6], (8*8-1+20*20-1)/12.0/160)
	expect(t, "top row of blocks", values[33:38], 1, 0, 0, 0, 1)
	expect(t, "cup", topology(cup), 0, 1, 0, 0)
	expect(t, "ring and dot", topology(drawn("###. #.#. ###. .... .... ...#")), 1, 0, 0, 1)
	distances := centroidDistances(painted(40, func(x, y int) bool { return y == 0 && (x < 2 || x == 38) }))
	expect(t, "distances from x = 13", distances[:8], 12.5, 0, 0, 0, 0, 0, 0, 25)
}

func TestCorrelationsFindSymmetry(t *testing.T) {
	noise := speckled(48, 3)
	values := correlations(painted(48, func(x, y int) bool { return noise.At(min(x, 47-x), y) }))
	// Of the paper's table, counting from 1: each side against the other mirrored, and each storey against itself mirrored.
	for i, v := range values {
		if want := slices.Contains([]int{6, 12, 16, 22}, i+1); want != (v > 0.999) || !want && math.Abs(float64(v)) > 0.2 {
			t.Errorf("pair %d: %v", i+1, v)
		}
	}
	expect(t, "by hand", []float32{correlation(drawn("##.."), drawn("#...")), correlation(drawn("#."), drawn(".#"))}, float32(1/math.Sqrt(3)), -1)
}

// blot has no symmetry, and holds about 5,000·scale² points.
func blot(scale int) []image.Point {
	return points(painted(100*scale, func(x, y int) bool {
		u, v := (float64(x)+0.5)/float64(100*scale), (float64(y)+0.5)/float64(100*scale)
		return u < 0.3 || v < 0.2 || v > 0.7 && u < 0.9-v/3
	}))
}

func mapped(shape []image.Point, a, b, c, d int) (out []image.Point) {
	for _, p := range shape {
		out = append(out, image.Pt(a*p.X+b*p.Y+17, c*p.X+d*p.Y-5))
	}
	return out
}

func expectAlike(t *testing.T, what string, got, want []float64, share float64) {
	t.Helper()
	for i := range want {
		if want[i] == 0 || math.Abs(got[i]/want[i]-1) > share {
			t.Errorf("%s: value %d is %g, want %g", what, i+1, got[i], want[i])
		}
	}
}

func TestHuMomentsOutliveTurningAndScaling(t *testing.T) {
	want := momentsOf(blot(1)).hu()
	expectAlike(t, "larger", momentsOf(blot(3)).hu(), want, 0.05)
	// This turns by 53° and spreads the same points five times as far, which each value feels by its order.
	turned := momentsOf(mapped(blot(1), 3, -4, 4, 3)).hu()
	for i, order := range []float64{2, 4, 6, 6, 12, 8, 12} {
		turned[i] /= math.Pow(5, order)
	}
	expectAlike(t, "turned", turned, want, 1e-6)
	want[6] = -want[6]
	expectAlike(t, "mirrored", momentsOf(mapped(blot(1), -1, 0, 0, 1)).hu(), want, 1e-6)
}

func TestAffineMomentsOutliveShearing(t *testing.T) {
	want := momentsOf(blot(1)).affine()
	expectAlike(t, "sheared", momentsOf(mapped(blot(1), 2, 1, 3, 2)).affine(), want, 1e-6)
	expectAlike(t, "larger", momentsOf(blot(3)).affine(), want, 0.05)
	disc := momentsOf(points(painted(200, func(x, y int) bool { return math.Hypot(float64(x-100), float64(y-100)) < 90 })))
	expectAlike(t, "disc", disc.affine()[:1], []float64{1 / (16 * math.Pi * math.Pi)}, 0.001)
}

func TestEccentricityOfAnEllipse(t *testing.T) {
	oval := points(painted(200, func(x, y int) bool { return math.Hypot(float64(x+y-200)/100, float64(x-y)/60) < 1 }))
	expectAlike(t, "axes of 5 and 3", []float64{momentsOf(oval).eccentricity()}, []float64{0.8}, 0.01)
}
