package raster

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

// blots returns a mask of random overlapping rectangles, clear of the border.
func blots(seed uint64) Mask {
	rng := rand.New(rand.NewPCG(seed, 0))
	m := NewMask(12+rng.IntN(30), 12+rng.IntN(30))
	for range 1 + rng.IntN(12) {
		box := image.Rect(0, 0, 1+rng.IntN(14), 1+rng.IntN(5))
		if rng.IntN(2) == 0 {
			box.Max.X, box.Max.Y = box.Max.Y, box.Max.X
		}
		box = box.Add(image.Pt(1+rng.IntN(m.W-2), 1+rng.IntN(m.H-2))).Intersect(image.Rect(1, 1, m.W-1, m.H-1))
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				m.Pix[y*m.W+x] = true
			}
		}
	}
	return m
}

// euler is components less holes, counted from 2x2 patterns (Gray, 1971).
func euler(m Mask) int {
	sum := 0
	for y := -1; y < m.H; y++ {
		for x := -1; x < m.W; x++ {
			count := 0
			for _, on := range []bool{m.At(x, y), m.At(x+1, y), m.At(x, y+1), m.At(x+1, y+1)} {
				if on {
					count++
				}
			}
			switch {
			case count == 1:
				sum++
			case count == 3:
				sum--
			case count == 2 && m.At(x, y) == m.At(x+1, y+1):
				sum -= 2
			}
		}
	}
	return sum / 4
}

func TestSkeletonKeepsComponentsAndHoles(t *testing.T) {
	for seed := range uint64(300) {
		m := blots(seed)
		thin := m.Skeleton()
		if len(thin.Components()) != len(m.Components()) || euler(thin) != euler(m) {
			t.Fatalf("seed %d: the shape changed", seed)
		}
		for i, depth := range thin.Inverse().Distance().Pix {
			if thin.Pix[i] && (!m.Pix[i] || depth > 1.5) {
				t.Fatalf("seed %d: pixel %d is outside the ink, or deep inside the skeleton", seed, i)
			}
		}
	}
}

func TestComponentsShareOutEveryPixel(t *testing.T) {
	for seed := range uint64(100) {
		m := blots(seed)
		extent, count := m.Extent(), m.Count()
		var union image.Rectangle
		for _, c := range m.Components() {
			union, count = union.Union(c.Box), count-len(c.Pixels)
			m.Erase(c)
		}
		if union != extent || count != 0 || m.Count() != 0 {
			t.Fatalf("seed %d: boxes cover %v of %v, with %d pixels unaccounted for", seed, union, extent, count)
		}
	}
}

func TestDistanceIsNearlyEuclidean(t *testing.T) {
	for seed := range uint64(20) {
		m := blots(seed)
		for i, got := range m.Distance().Pix {
			want := math.Inf(1)
			for j, on := range m.Pix {
				if on {
					want = min(want, math.Hypot(float64(i%m.W-j%m.W), float64(i/m.W-j/m.W)))
				}
			}
			if math.Abs(float64(got)-want) > 0.06*want {
				t.Fatalf("seed %d, pixel %d: %v, want %v", seed, i, got, want)
			}
		}
	}
}

func TestStrokeWidthOfARing(t *testing.T) {
	for _, width := range []float64{2, 5, 9} {
		m := NewMask(100, 100)
		for i := range m.Pix {
			m.Pix[i] = math.Abs(math.Hypot(float64(i%100-50), float64(i/100-50))-35.3) < width/2
		}
		if got := m.StrokeWidth(); math.Abs(got-width) > 0.1*width {
			t.Errorf("got %v, want %v", got, width)
		}
	}
}

func TestResizeKeepsAFlatPlaneFlatAndAThinLineVisible(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		p := NewPlane(1+rng.IntN(60), 1+rng.IntN(60))
		w, h := 1+rng.IntN(60), 1+rng.IntN(60)
		line := NewPlane(p.W, p.H)
		raise(p.Pix, 0.5)
		raise(line.Row(rng.IntN(p.H)), 1)
		for _, v := range p.Resize(w, h).Pix {
			if math.Abs(float64(v)-0.5) > 1e-5 {
				t.Fatalf("%dx%d to %dx%d gives %v", p.W, p.H, w, h, v)
			}
		}
		if line.Resize(w, h).Above(0).Count() < w {
			t.Fatalf("%dx%d to %dx%d loses a line", p.W, p.H, w, h)
		}
	}
}

func TestCropSampleAndLocalMaxAtTheEdges(t *testing.T) {
	p := Plane{2, 2, []float32{1, 2, 3, 4}}
	wide := p.Crop(image.Rect(-1, 1, 3, 3))
	for i, want := range []float32{0, 3, 4, 0, 0, 0, 0, 0} {
		if wide.Pix[i] != want {
			t.Fatalf("crop is %v", wide.Pix)
		}
	}
	if middle, fading := p.Sample(0.5, 0.5), p.Sample(-0.5, 0); middle != 2.5 || fading != 0.5 {
		t.Errorf("samples are %v and %v", middle, fading)
	}
	if got := wide.LocalMax(1).Row(1); got[0] != 3 || got[3] != 4 {
		t.Errorf("maxima are %v", got)
	}
}
