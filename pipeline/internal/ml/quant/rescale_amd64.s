#include "textflag.h"

// Negative sums become zero first, so the rest is unsigned. The even and the odd lanes are
// multiplied apart, since each product takes 64 bits; rounded and shifted, it fits in 32 again.

#define ARGUMENTS \
	MOVQ dst_base+0(FP), DI   \
	MOVQ sums_base+24(FP), SI \
	MOVQ sums_len+32(FP), CX  \
	MOVQ bias_base+48(FP), R8 \
	MOVQ bias_len+56(FP), BX  \
	MOVQ gain_base+72(FP), R9

#define CONSTANTS(half, most) \
	MOVQ         $(1<<29), AX \
	VMOVQ        AX, X0       \
	VPBROADCASTQ X0, half     \
	MOVQ         $127, AX     \
	VMOVQ        AX, X0       \
	VPBROADCASTD X0, most

// Leaves the results for the even lanes in the low halves of even, and the others in the high halves of odd.
#define SCALE(at, even, odd, gain, zero, half) \
	VMOVUPS  at(SI), even             \
	VMOVUPS  at(R9)(AX*4), gain       \
	VPADDD   at(R8)(AX*4), even, even \
	VPMAXSD  zero, even, even \
	VPSRLQ   $32, even, odd   \
	VPMULUDQ gain, even, even \
	VPSRLQ   $32, gain, gain  \
	VPMULUDQ gain, odd, odd   \
	VPADDQ   half, even, even \
	VPADDQ   half, odd, odd   \
	VPSRLQ   $30, even, even  \
	VPSLLQ   $2, odd, odd

#define EIGHT(at, result) \
	SCALE(at, result, Y4, Y5, Y8, Y9)  \
	VPBLENDD $0xaa, Y4, result, result \
	VPMINUD  Y10, result, result

// func rescaleAVX2(dst []int8, sums, bias, gain []int32)
TEXT ·rescaleAVX2(SB), NOSPLIT, $0-96
	ARGUMENTS
	CONSTANTS(Y9, Y10)
	VPXOR Y8, Y8, Y8

	// Packing works within each half of a register, and this order undoes that.
	MOVQ      $0x0703060205010400, AX
	VMOVQ     AX, X11
	VPMOVZXBD X11, Y11

row:
	XORQ AX, AX

columns:
	EIGHT(0, Y0)
	EIGHT(32, Y1)
	EIGHT(64, Y2)
	EIGHT(96, Y3)
	VPACKSSDW Y1, Y0, Y0
	VPACKSSDW Y3, Y2, Y2
	VPACKSSWB Y2, Y0, Y0
	VPERMD    Y0, Y11, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $32, DI
	ADDQ      $128, SI
	ADDQ      $32, AX
	CMPQ      AX, BX
	JLT       columns
	SUBQ      BX, CX
	JGT       row
	VZEROUPPER
	RET

// func rescaleAVX512(dst []int8, sums, bias, gain []int32)
TEXT ·rescaleAVX512(SB), NOSPLIT, $0-96
	ARGUMENTS
	CONSTANTS(Z9, Z10)
	VPXORD Z8, Z8, Z8
	MOVL   $0xaaaa, AX
	KMOVW  AX, K1

row:
	XORQ AX, AX

columns:
	SCALE(0, Z0, Z4, Z5, Z8, Z9)
	VMOVDQA32 Z4, K1, Z0
	VPMINUD   Z10, Z0, Z0
	VPMOVDB   Z0, (DI)
	ADDQ      $16, DI
	ADDQ      $64, SI
	ADDQ      $16, AX
	CMPQ      AX, BX
	JLT       columns
	SUBQ      BX, CX
	JGT       row
	VZEROUPPER
	RET
