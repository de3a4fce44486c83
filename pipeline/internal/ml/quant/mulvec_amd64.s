#include "textflag.h"
#include "multiply_amd64.h"

// Four rows at a time, 32 columns at a step. DI is dst, CX its length, SI the rows, DX x and R8 its length.
#define MUL_VEC(MULTIPLY) \
	LEAQ (R8)(R8*2), R9 \
fourRows: \
	VPXOR Y0, Y0, Y0 \
	VPXOR Y1, Y1, Y1 \
	VPXOR Y2, Y2, Y2 \
	VPXOR Y3, Y3, Y3 \
	XORQ  AX, AX     \
columns: \
	VMOVDQU (DX)(AX*1), Y12 \
	VMOVDQU (SI), Y13       \
	MULTIPLY(Y13, 13, Y0, 0) \
	VMOVDQU (SI)(R8*1), Y13 \
	MULTIPLY(Y13, 13, Y1, 1) \
	VMOVDQU (SI)(R8*2), Y13 \
	MULTIPLY(Y13, 13, Y2, 2) \
	VMOVDQU (SI)(R9*1), Y13 \
	MULTIPLY(Y13, 13, Y3, 3) \
	ADDQ    $32, SI \
	ADDQ    $32, AX \
	CMPQ    AX, R8  \
	JLT     columns \
	VPHADDD      Y1, Y0, Y0 \
	VPHADDD      Y3, Y2, Y2 \
	VPHADDD      Y2, Y0, Y0 \
	VEXTRACTI128 $1, Y0, X1 \
	VPADDD       X1, X0, X0 \
	VMOVDQU      X0, (DI)   \
	ADDQ $16, DI  \
	ADDQ R9, SI   \
	SUBQ $4, CX   \
	JGT  fourRows \
	VZEROUPPER

#define ARGUMENTS \
	MOVQ dst_base+0(FP), DI   \
	MOVQ dst_len+8(FP), CX    \
	MOVQ rows_base+24(FP), SI \
	MOVQ x_base+48(FP), DX    \
	MOVQ x_len+56(FP), R8

// func mulVecAVX2(dst []int32, rows, x []int8)
TEXT ·mulVecAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	SET_ONES
	MUL_VEC(BY_AVX2)
	RET

// func mulVecVNNI(dst []int32, rows, x []int8)
TEXT ·mulVecVNNI(SB), NOSPLIT, $0-72
	ARGUMENTS
	MUL_VEC(BY_VNNI)
	RET

// func mulVecAVX512(dst []int32, rows, x []int8)
TEXT ·mulVecAVX512(SB), NOSPLIT, $0-72
	ARGUMENTS
	MUL_VEC(BY_AVX512)
	RET
