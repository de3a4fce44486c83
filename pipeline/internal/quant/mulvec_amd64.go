package quant

import "golang.org/x/sys/cpu"

const (
	vectorBytes = 32
	rowsAtOnce  = 4
)

// mulVecAVX2 is mulVecGo for a count of rows that divides by 4 and of columns that divides by 32.
//
//go:noescape
func mulVecAVX2(dst *int32, rows, x *int8, count, cols int)

func mulVec(dst []int32, rows, x []int8) {
	done := len(dst) - len(dst)%rowsAtOnce
	if !cpu.X86.HasAVX2 || done == 0 || len(x)%vectorBytes != 0 {
		mulVecGo(dst, rows, x)
		return
	}
	mulVecAVX2(&dst[0], &rows[0], &x[0], done, len(x))
	mulVecGo(dst[done:], rows[done*len(x):], x)
}
