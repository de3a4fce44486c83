//go:build !amd64 && !arm64

package quant

func vectorKernels() []kernels { return nil }
