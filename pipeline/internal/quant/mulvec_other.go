//go:build !amd64

package quant

func mulVec(dst []int32, rows, x []int8) { mulVecGo(dst, rows, x) }
