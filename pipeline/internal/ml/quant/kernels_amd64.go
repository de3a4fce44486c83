package quant

import "golang.org/x/sys/cpu"

// vectorKernels returns those that this processor can run, the fastest first.
func vectorKernels() (all []kernels) {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	if cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512VL {
		all = append(all, kernels{"avx512-vnni", mulVecAVX512, rescaleAVX512, tileAVX512, 8, 2 * blockRows})
	}
	if cpu.X86.HasAVXVNNI {
		all = append(all, kernels{"avx-vnni", mulVecVNNI, rescaleAVX2, tileVNNI, 4, blockRows})
	}
	return append(all, kernels{"avx2", mulVecAVX2, rescaleAVX2, tileAVX2, 4, blockRows})
}

func mulVecAVX2(dst []int32, rows, x []int8)
func mulVecVNNI(dst []int32, rows, x []int8)
func mulVecAVX512(dst []int32, rows, x []int8)

func rescaleAVX2(dst []int8, sums, bias, gain []int32)
func rescaleAVX512(dst []int8, sums, bias, gain []int32)

func tileAVX2(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
func tileVNNI(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
func tileAVX512(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
