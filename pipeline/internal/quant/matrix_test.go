package quant

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func random(rng *rand.Rand, count, low int) []int8 {
	values := make([]int8, count)
	for i := range values {
		values[i] = int8(low + rng.IntN(Max+1-low))
	}
	return values
}

func TestMulVecMatchesItsGoTwin(t *testing.T) {
	const sentinel = 0x5a5a5a5a
	rng := rand.New(rand.NewPCG(1, 0))
	for _, cols := range []int{1, 31, 32, 33, 64, 288, 1152} {
		for rows := 1; rows <= 13; rows++ {
			m, x := Matrix{cols, random(rng, rows*cols, -128)}, random(rng, cols, 0)
			got := slices.Repeat([]int32{sentinel}, rows+2)
			want := slices.Clone(got)
			m.MulVec(got[1:], x)
			mulVecGo(want[1:rows+1], m.Values, x)
			if !slices.Equal(got, want) {
				t.Fatalf("%d x %d: got %v, want %v", rows, cols, got, want)
			}
		}
	}
}

func TestMulVecDoesNotSaturate(t *testing.T) {
	got := make([]int32, 4)
	Matrix{64, slices.Repeat([]int8{-128}, 4*64)}.MulVec(got, slices.Repeat([]int8{Max}, 64))
	if want := int32(-128 * Max * 64); got[3] != want {
		t.Errorf("got %d, want %d", got[3], want)
	}
}

func TestSymmetricIsWithinHalfAStep(t *testing.T) {
	values := []float32{-3, 0.01, 0, 2.5, 1.234}
	quantized, scale := Symmetric(values)
	for i, back := range Floats(quantized, scale) {
		if math.Abs(float64(back-values[i])) > float64(scale)/2 || quantized[0] != -Max {
			t.Errorf("%v came back as %v", values[i], back)
		}
	}
}

func BenchmarkMulVec(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	rows, x, dst := random(rng, 64*576, -127), random(rng, 576, 0), make([]int32, 64)
	for name, kernel := range map[string]func([]int32, []int8, []int8){"vector": mulVec, "go": mulVecGo} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel(dst, rows, x)
			}
		})
	}
}
