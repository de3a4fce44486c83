package quant

import (
	"math/rand/v2"
	"slices"
	"testing"

	"vachak/pipeline/internal/support/race"
)

// BenchmarkKernelsAgainstGo sets each vector kernel against its Go twin, at the sizes of the shipped models.
func BenchmarkKernelsAgainstGo(b *testing.B) {
	const features, channels, patches, repeats = 192, 96, 32, 20
	rng := rand.New(rand.NewPCG(1, 0))
	vectors, x := Matrix{features, random(rng, 1000*features, -Max)}, random(rng, features, 0)
	filters := NewFilters(Matrix{9 * channels, random(rng, channels*9*channels, -Max)}, 3)
	maps, starts := random(rng, 3*(patches+2)*channels, 0), make([]int32, patches)
	for p := range starts {
		starts[p] = int32(p * channels)
	}
	rescaler := NewRescaler(make([]int32, channels), slices.Repeat([]int32{1 << 20}, channels))
	sums, scaled := make([]int32, patches*channels), make([]int8, patches*channels)
	for _, loop := range []struct {
		name string
		run  func(kernels)
	}{
		{"vectors", func(k kernels) { vectors.mulVec(k, sums, x) }},
		{"filters", func(k kernels) { filters.apply(k, sums, maps, starts, (patches+2)*channels) }},
		{"rescale", func(k kernels) { rescaler.apply(k, scaled, sums) }},
	} {
		repeated := func(k kernels) func() {
			return func() {
				for range repeats {
					loop.run(k)
				}
			}
		}
		for _, k := range vectorKernels() {
			b.Run(loop.name+"/"+k.name, func(b *testing.B) {
				vector, plain := race.Pair(b, repeated(k), repeated(plainGo))
				b.ReportMetric(plain/vector, "times-faster")
			})
		}
	}
}
