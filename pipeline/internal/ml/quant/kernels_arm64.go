package quant

import "golang.org/x/sys/cpu"

// vectorKernels returns those that this processor can run, the fastest first. Every arm64 has NEON.
// The Pi 5 has the dot-product instructions too, and the Pi 4 does not.
func vectorKernels() (all []kernels) {
	if cpu.ARM64.HasASIMDDP {
		all = append(all, kernels{"dot-product", mulVecDot, rescaleNEON, tileDot, 4, blockRows})
	}
	return append(all, kernels{"neon", mulVecNEON, rescaleNEON, tileNEON, 2, blockRows})
}

func mulVecNEON(dst []int32, rows, x []int8)
func mulVecDot(dst []int32, rows, x []int8)

func rescaleNEON(dst []int8, sums, bias, gain []int32)

func tileNEON(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
func tileDot(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
