#include "textflag.h"
#include "instructions_arm64.h"

// Both add the products of 32 weights, in two registers from w on, and of x, in V4 and V5, to four sums.
// Two products fit in 16 bits, because x is at most 127.
#define BY_NEON(w, sums) \
	SMULL_8H(4, w, 6)    \
	SMULL_8H(5, w+1, 7)  \
	SMLAL2_8H(4, w, 6)   \
	SMLAL2_8H(5, w+1, 7) \
	SADALP_4S(6, sums)   \
	SADALP_4S(7, sums)

#define BY_DOT(w, sums) \
	SDOT(4, w, sums) \
	SDOT(5, w+1, sums)

// Four rows at a time, through R4 to R7, and 32 columns at a step.
#define MUL_VEC(MULTIPLY) \
	MOVD dst_base+0(FP), R0   \
	MOVD dst_len+8(FP), R1    \
	MOVD rows_base+24(FP), R7 \
	MOVD x_base+48(FP), R2    \
	MOVD x_len+56(FP), R3     \
fourRows: \
	MOVD R7, R4     \
	ADD  R3, R4, R5 \
	ADD  R3, R5, R6 \
	ADD  R3, R6, R7 \
	MOVD R2, R8     \
	MOVD R3, R9     \
	CLEAR(V0, V1, V2, V3) \
columns: \
	VLD1.P 32(R8), [V4.B16, V5.B16]   \
	VLD1.P 32(R4), [V16.B16, V17.B16] \
	VLD1.P 32(R5), [V18.B16, V19.B16] \
	VLD1.P 32(R6), [V20.B16, V21.B16] \
	VLD1.P 32(R7), [V22.B16, V23.B16] \
	MULTIPLY(16, 0) \
	MULTIPLY(18, 1) \
	MULTIPLY(20, 2) \
	MULTIPLY(22, 3) \
	SUBS   $32, R9  \
	BGT    columns  \
	VADDP  V1.S4, V0.S4, V0.S4 \
	VADDP  V3.S4, V2.S4, V2.S4 \
	VADDP  V2.S4, V0.S4, V0.S4 \
	VST1.P [V0.S4], 16(R0)     \
	SUBS   $4, R1 \
	BGT    fourRows

// func mulVecNEON(dst []int32, rows, x []int8)
TEXT ·mulVecNEON(SB), NOSPLIT, $0-72
	MUL_VEC(BY_NEON)
	RET

// func mulVecDot(dst []int32, rows, x []int8)
TEXT ·mulVecDot(SB), NOSPLIT, $0-72
	MUL_VEC(BY_DOT)
	RET
