#include "textflag.h"

// Adds the products of 32 bytes of a row and of x (Y4) to eight sums. The 16-bit step cannot
// saturate, because x is at most 127.
#define ACCUMULATE(row, sums) \
	VPMADDUBSW row, Y4, Y5 \
	VPMADDWD   Y6, Y5, Y5  \
	VPADDD     Y5, sums, sums

// func mulVecAVX2(dst *int32, rows, x *int8, count, cols int)
TEXT ·mulVecAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ rows+8(FP), SI
	MOVQ x+16(FP), DX
	MOVQ count+24(FP), CX
	MOVQ cols+32(FP), R8
	LEAQ (R8)(R8*2), R9

	// Sixteen 16-bit ones.
	VPCMPEQW Y6, Y6, Y6
	VPSRLW   $15, Y6, Y6

fourRows:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	XORQ  AX, AX

columns:
	VMOVDQU (DX)(AX*1), Y4
	ACCUMULATE((SI), Y0)
	ACCUMULATE((SI)(R8*1), Y1)
	ACCUMULATE((SI)(R8*2), Y2)
	ACCUMULATE((SI)(R9*1), Y3)
	ADDQ    $32, SI
	ADDQ    $32, AX
	CMPQ    AX, R8
	JLT     columns

	VPHADDD      Y1, Y0, Y0
	VPHADDD      Y3, Y2, Y2
	VPHADDD      Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VMOVDQU      X0, (DI)

	ADDQ $16, DI
	ADDQ R9, SI
	SUBQ $4, CX
	JGT  fourRows

	VZEROUPPER
	RET
