package quant

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var wantKernels = flag.String("kernels", "", "the kernels that this processor must be given")

const sentinel = 0x5a

func random(rng *rand.Rand, count, low int) []int8 {
	values := make([]int8, count)
	for i := range values {
		values[i] = int8(low + rng.IntN(Max+1-low))
	}
	return values
}

// fenced returns what fill writes, with the sentinels that stood on either side.
func fenced[T int8 | int32](count int, fill func([]T)) []T {
	const fence = 64
	all := slices.Repeat([]T{sentinel}, count+2*fence)
	fill(all[fence:][:count:count])
	return all
}

func forEachKernels(t *testing.T, test func(t *testing.T, k kernels, rng *rand.Rand)) {
	for _, k := range append(vectorKernels(), plainGo) {
		t.Run(k.name, func(t *testing.T) { test(t, k, rand.New(rand.NewPCG(1, 0))) })
	}
}

func TestTheProcessorGetsItsKernels(t *testing.T) {
	if *wantKernels == "" {
		t.Skip("-kernels says what to expect of an emulated processor")
	}
	if fastest.name != *wantKernels {
		t.Errorf("got %s, want %s", fastest.name, *wantKernels)
	}
}

func TestMulVecGivesDotProducts(t *testing.T) {
	forEachKernels(t, func(t *testing.T, k kernels, rng *rand.Rand) {
		for _, cols := range []int{1, 31, 32, 33, 64, 288, 1152} {
			for rows := 1; rows <= 13; rows++ {
				m, x := Matrix{cols, random(rng, rows*cols, -128)}, random(rng, cols, 0)
				got := fenced(rows, func(dst []int32) { m.mulVec(k, dst, x) })
				want := fenced(rows, func(dst []int32) {
					for i := range dst {
						dst[i] = Dot(m.Row(i), x)
					}
				})
				if !slices.Equal(got, want) {
					t.Fatalf("%d x %d: got %v, want %v", rows, cols, got, want)
				}
			}
		}
	})
}

func TestFiltersGiveDotProducts(t *testing.T) {
	forEachKernels(t, func(t *testing.T, k kernels, rng *rand.Rand) {
		for range 150 {
			rows, runs, length, stride := 1+rng.IntN(70), 1+rng.IntN(4), 1+rng.IntN(70), rng.IntN(200)
			m, maps := Matrix{runs * length, random(rng, rows*runs*length, -128)}, random(rng, 1000, 0)
			starts := make([]int32, PatchGroup*(1+rng.IntN(3)))
			for p := range starts {
				starts[p] = rng.Int32N(int32(len(maps) - (runs-1)*stride - length - Overrun))
			}
			f := NewFilters(m, runs)
			got := fenced(len(starts)*f.Width, func(sums []int32) { f.apply(k, sums, maps, starts, stride) })
			want := fenced(len(starts)*f.Width, func(sums []int32) {
				clear(sums)
				for p, start := range starts {
					for row := range rows {
						for run := range runs {
							sums[p*f.Width+row] += Dot(m.Row(row)[run*length:][:length], maps[int(start)+run*stride:])
						}
					}
				}
			})
			if !slices.Equal(got, want) {
				t.Fatalf("%d rows of %d runs of %d, %d apart: got %v, want %v", rows, runs, length, stride, got, want)
			}
		}
	})
}

func TestProductsDoNotSaturate(t *testing.T) {
	const rows, cols = 32, 64
	forEachKernels(t, func(t *testing.T, k kernels, _ *rand.Rand) {
		for _, weight := range []int8{-128, Max} {
			m, x := Matrix{cols, slices.Repeat([]int8{weight}, rows*cols)}, slices.Repeat([]int8{Max}, cols)
			sums := make([]int32, (1+PatchGroup)*rows)
			m.mulVec(k, sums, x)
			NewFilters(m, 1).apply(k, sums[rows:], x, make([]int32, PatchGroup), 0)
			if want := int32(weight) * Max * cols; slices.Min(sums) != want || slices.Max(sums) != want {
				t.Errorf("got %v, want %d", sums, want)
			}
		}
	})
}

func TestRescaleMatchesItsGoTwin(t *testing.T) {
	forEachKernels(t, func(t *testing.T, k kernels, rng *rand.Rand) {
		// Values of every size, so that some results are clipped and some are not.
		sized := func(count int, sign int32) []int32 {
			values := make([]int32, count)
			for i := range values {
				values[i] = int32(rng.Uint32()) & (math.MaxInt32 | sign) >> rng.IntN(32)
			}
			return values
		}
		for channels := 1; channels < 200; channels++ {
			r := NewRescaler(sized(channels, math.MinInt32), sized(channels, 0))
			sums := sized((1+channels%5)*len(r.bias), math.MinInt32)
			got := fenced(len(sums), func(dst []int8) { r.apply(k, dst, sums) })
			if want := fenced(len(sums), func(dst []int8) { r.apply(plainGo, dst, sums) }); !slices.Equal(got, want) {
				t.Fatalf("%d channels: got %v, want %v", channels, got, want)
			}
		}
	})
}

func TestRescaleRoundsHalvesUpAndClips(t *testing.T) {
	const half = 1 << (GainBits - 1)
	forEachKernels(t, func(t *testing.T, k kernels, _ *rand.Rand) {
		r := NewRescaler([]int32{0, 1, 0, 0, 0, 0}, []int32{half, half, half - 1, half, half, math.MaxInt32})
		sums, got := make([]int32, widthStep), make([]int8, widthStep)
		copy(sums, []int32{5, 5, 1, -9, 256, math.MaxInt32})
		if r.apply(k, got, sums); !slices.Equal(got[:7], []int8{3, 3, 0, 0, Max, Max, 0}) {
			t.Errorf("got %v", got)
		}
	})
}

func TestAPatchOutsideItsMapIsRefused(t *testing.T) {
	f := NewFilters(Matrix{16, make([]int8, 16)}, 2)
	for _, start := range []int32{-1, 83} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("a patch at %d was read", start)
				}
			}()
			f.Apply(make([]int32, PatchGroup*f.Width), make([]int8, 100), slices.Repeat([]int32{start}, PatchGroup), 10)
		}()
	}
}

func TestRaiseKeepsTheGreater(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for length := range 300 {
		a, b := random(rng, length, 0), random(rng, length, 0)
		got := slices.Clone(a)
		Raise(got, b)
		for i := range got {
			if got[i] != max(a[i], b[i]) {
				t.Fatalf("%d and %d gave %d", a[i], b[i], got[i])
			}
		}
	}
}
