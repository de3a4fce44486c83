#include "textflag.h"
#include "multiply_amd64.h"

// A tile keeps all its sums in registers. At each step a quad of each patch is spread across a
// register, and multiplied by that quad of every row.

#define POINT_AT_PATCH(p, pointer) \
	MOVLQSX (4*p)(DX), pointer \
	ADDQ    AX, pointer

#define TIMES_PATCH(MULTIPLY, pointer, low, l, high, h) \
	VPBROADCASTD (pointer)(AX*1), Y12 \
	MULTIPLY(Y13, 13, low, l)         \
	MULTIPLY(Y14, 14, high, h)

#define STORE(low, high, bytes) \
	VMOVUPS low, (DI)       \
	VMOVUPS high, bytes(DI) \
	LEAQ    (DI)(CX*4), DI

// Four patches by one block. AX is the offset within each patch, and BX that of the end of the run.
#define TILE(MULTIPLY) \
	MOVQ maps_base+56(FP), AX   \
	MOVQ starts_base+80(FP), DX \
	POINT_AT_PATCH(0, R8)  \
	POINT_AT_PATCH(1, R9)  \
	POINT_AT_PATCH(2, R10) \
	POINT_AT_PATCH(3, R11) \
	MOVQ  weights_base+32(FP), SI \
	MOVQ  runs+104(FP), CX        \
	MOVQ  runLength+112(FP), BX   \
	VPXOR Y0, Y0, Y0 \
	VPXOR Y1, Y1, Y1 \
	VPXOR Y2, Y2, Y2 \
	VPXOR Y3, Y3, Y3 \
	VPXOR Y4, Y4, Y4 \
	VPXOR Y5, Y5, Y5 \
	VPXOR Y6, Y6, Y6 \
	VPXOR Y7, Y7, Y7 \
run: \
	MOVQ BX, AX                \
	SUBQ runLength+112(FP), AX \
quad: \
	VMOVDQU (SI), Y13   \
	VMOVDQU 32(SI), Y14 \
	TIMES_PATCH(MULTIPLY, R8, Y0, 0, Y1, 1)  \
	TIMES_PATCH(MULTIPLY, R9, Y2, 2, Y3, 3)  \
	TIMES_PATCH(MULTIPLY, R10, Y4, 4, Y5, 5) \
	TIMES_PATCH(MULTIPLY, R11, Y6, 6, Y7, 7) \
	ADDQ $64, SI \
	ADDQ $4, AX  \
	CMPQ AX, BX  \
	JLT  quad    \
	ADDQ stride+120(FP), BX \
	DECQ CX  \
	JGT  run \
	MOVQ sums_base+0(FP), DI \
	MOVQ width+24(FP), CX    \
	STORE(Y0, Y1, 32) \
	STORE(Y2, Y3, 32) \
	STORE(Y4, Y5, 32) \
	STORE(Y6, Y7, 32) \
	VZEROUPPER

// func tileAVX2(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
TEXT ·tileAVX2(SB), NOSPLIT, $0-128
	SET_ONES
	TILE(BY_AVX2)
	RET

// func tileVNNI(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
TEXT ·tileVNNI(SB), NOSPLIT, $0-128
	TILE(BY_VNNI)
	RET

#define START_WIDE(p, pointer, low, high) \
	POINT_AT_PATCH(p, pointer) \
	VPXORD low, low, low       \
	VPXORD high, high, high

#define TIMES_PATCH_WIDE(pointer, low, high) \
	VPBROADCASTD (pointer)(AX*1), Z0 \
	VPDPBUSD     Z1, Z0, low         \
	VPDPBUSD     Z2, Z0, high

// Eight patches by two blocks, which lie DX bytes apart.
//
// func tileAVX512(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
TEXT ·tileAVX512(SB), NOSPLIT, $0-128
	MOVQ maps_base+56(FP), AX
	MOVQ starts_base+80(FP), DX
	START_WIDE(0, R8, Z16, Z17)
	START_WIDE(1, R9, Z18, Z19)
	START_WIDE(2, R10, Z20, Z21)
	START_WIDE(3, R11, Z22, Z23)
	START_WIDE(4, R12, Z24, Z25)
	START_WIDE(5, R13, Z26, Z27)
	START_WIDE(6, R14, Z28, Z29)
	START_WIDE(7, DI, Z30, Z31)
	MOVQ  weights_base+32(FP), SI
	MOVQ  runs+104(FP), CX
	MOVQ  runLength+112(FP), BX
	MOVQ  BX, DX
	IMULQ CX, DX
	SHLQ  $4, DX

run:
	MOVQ BX, AX
	SUBQ runLength+112(FP), AX

quad:
	VMOVDQU32 (SI), Z1
	VMOVDQU32 (SI)(DX*1), Z2
	TIMES_PATCH_WIDE(R8, Z16, Z17)
	TIMES_PATCH_WIDE(R9, Z18, Z19)
	TIMES_PATCH_WIDE(R10, Z20, Z21)
	TIMES_PATCH_WIDE(R11, Z22, Z23)
	TIMES_PATCH_WIDE(R12, Z24, Z25)
	TIMES_PATCH_WIDE(R13, Z26, Z27)
	TIMES_PATCH_WIDE(R14, Z28, Z29)
	TIMES_PATCH_WIDE(DI, Z30, Z31)
	ADDQ      $64, SI
	ADDQ      $4, AX
	CMPQ      AX, BX
	JLT       quad
	ADDQ      stride+120(FP), BX
	DECQ      CX
	JGT       run

	MOVQ sums_base+0(FP), DI
	MOVQ width+24(FP), CX
	STORE(Z16, Z17, 64)
	STORE(Z18, Z19, 64)
	STORE(Z20, Z21, 64)
	STORE(Z22, Z23, 64)
	STORE(Z24, Z25, 64)
	STORE(Z26, Z27, 64)
	STORE(Z28, Z29, 64)
	STORE(Z30, Z31, 64)
	VZEROUPPER
	RET
