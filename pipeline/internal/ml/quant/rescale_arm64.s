#include "textflag.h"
#include "instructions_arm64.h"

// Multiplies four sums by their gains, 16 registers further on, and rounds them back to 32 bits.
#define SCALE(sums) \
	SMULL_2D(sums+16, sums, 20)  \
	SMULL2_2D(sums+16, sums, 21) \
	SQRSHRN_2S(30, 20, sums)     \
	SQRSHRN2_4S(30, 21, sums)

// func rescaleNEON(dst []int8, sums, bias, gain []int32)
TEXT ·rescaleNEON(SB), NOSPLIT, $0-96
	MOVD  dst_base+0(FP), R0
	MOVD  sums_base+24(FP), R1
	MOVD  sums_len+32(FP), R2
	MOVD  bias_len+56(FP), R3
	VMOVI $0, V31.B16

row:
	MOVD bias_base+48(FP), R4
	MOVD gain_base+72(FP), R5
	MOVD R3, R6

columns:
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R4), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R5), [V16.S4, V17.S4, V18.S4, V19.S4]
	VADD   V4.S4, V0.S4, V0.S4
	VADD   V5.S4, V1.S4, V1.S4
	VADD   V6.S4, V2.S4, V2.S4
	VADD   V7.S4, V3.S4, V3.S4
	SCALE(0)
	SCALE(1)
	SCALE(2)
	SCALE(3)
	SQXTN_4H(0, 4)
	SQXTN2_8H(1, 4)
	SQXTN_4H(2, 5)
	SQXTN2_8H(3, 5)
	SQXTN_8B(4, 0)
	SQXTN2_16B(5, 0)
	SMAX_16B(31, 0, 0)
	VST1.P [V0.B16], 16(R0)
	SUBS   $16, R6
	BGT    columns
	SUBS   R3, R2
	BGT    row
	RET
