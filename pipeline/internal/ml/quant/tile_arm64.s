#include "textflag.h"
#include "instructions_arm64.h"

// A tile keeps all its sums in V16 to V31, and takes two quads at a step. Their weights are in V0
// to V3 and in V4 to V7, four rows to a register.

// R1 is the bytes between two patches' sums, and R7 those from the end of a run to the next.
#define ARGUMENTS \
	MOVD sums_base+0(FP), R0     \
	MOVD width+24(FP), R1        \
	MOVD weights_base+32(FP), R2 \
	MOVD maps_base+56(FP), R3    \
	MOVD starts_base+80(FP), R4  \
	MOVD runs+104(FP), R5        \
	MOVD runLength+112(FP), R6   \
	MOVD stride+120(FP), R7      \
	LSL  $2, R1 \
	SUB  R6, R7 \
	CLEAR(V16, V17, V18, V19) \
	CLEAR(V20, V21, V22, V23) \
	CLEAR(V24, V25, V26, V27) \
	CLEAR(V28, V29, V30, V31)

#define POINT_AT_PATCH(p, pointer) \
	MOVW (4*p)(R4), pointer \
	ADD  R3, pointer

#define LOAD_WEIGHTS \
	VLD1.P 64(R2), [V0.B16, V1.B16, V2.B16, V3.B16] \
	VLD1.P 64(R2), [V4.B16, V5.B16, V6.B16, V7.B16]

#define STORE(a, b, c, d) \
	VST1 [a.S4, b.S4, c.S4, d.S4], (R0) \
	ADD  R1, R0

// Four rows by two patches, whose quads are spread over V8 and V9, and V10 and V11. Each row has two
// sums until the end. Two products fit in 16 bits, because the values are at most 127.
#define FOUR_ROWS(w) \
	SMULL_8H(8, w, 12)     \
	SMULL2_8H(8, w, 13)    \
	SMULL_8H(10, w, 14)    \
	SMULL2_8H(10, w, 15)   \
	SMLAL_8H(9, w+4, 12)   \
	SMLAL2_8H(9, w+4, 13)  \
	SMLAL_8H(11, w+4, 14)  \
	SMLAL2_8H(11, w+4, 15) \
	SADALP_4S(12, 16+2*w)  \
	SADALP_4S(13, 17+2*w)  \
	SADALP_4S(14, 24+2*w)  \
	SADALP_4S(15, 25+2*w)

#define JOIN_AND_STORE(a, b, c, d, e, f, i, j) \
	VADDP b.S4, a.S4, V0.S4 \
	VADDP d.S4, c.S4, V1.S4 \
	VADDP f.S4, e.S4, V2.S4 \
	VADDP j.S4, i.S4, V3.S4 \
	STORE(V0, V1, V2, V3)

// Two patches by one block.
//
// func tileNEON(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
TEXT ·tileNEON(SB), NOSPLIT, $0-128
	ARGUMENTS
	POINT_AT_PATCH(0, R10)
	POINT_AT_PATCH(1, R11)

run:
	MOVD R6, R8

quads:
	VLD2R.P 8(R10), [V8.S4, V9.S4]
	VLD2R.P 8(R11), [V10.S4, V11.S4]
	LOAD_WEIGHTS
	FOUR_ROWS(0)
	FOUR_ROWS(1)
	FOUR_ROWS(2)
	FOUR_ROWS(3)
	SUBS    $8, R8
	BGT     quads
	ADD     R7, R10
	ADD     R7, R11
	SUBS    $1, R5
	BGT     run

	JOIN_AND_STORE(V16, V17, V18, V19, V20, V21, V22, V23)
	JOIN_AND_STORE(V24, V25, V26, V27, V28, V29, V30, V31)
	RET

// Four rows by one quad of each of four patches, which are in V8 to V11.
#define FOUR_PATCHES(lane, w) \
	SDOT_LANE(8, lane, 4*lane+w, 16+w)  \
	SDOT_LANE(9, lane, 4*lane+w, 20+w)  \
	SDOT_LANE(10, lane, 4*lane+w, 24+w) \
	SDOT_LANE(11, lane, 4*lane+w, 28+w)

#define ONE_QUAD(lane) \
	FOUR_PATCHES(lane, 0) \
	FOUR_PATCHES(lane, 1) \
	FOUR_PATCHES(lane, 2) \
	FOUR_PATCHES(lane, 3)

// Four patches by one block.
//
// func tileDot(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)
TEXT ·tileDot(SB), NOSPLIT, $0-128
	ARGUMENTS
	POINT_AT_PATCH(0, R10)
	POINT_AT_PATCH(1, R11)
	POINT_AT_PATCH(2, R12)
	POINT_AT_PATCH(3, R13)

run:
	MOVD R6, R8

quads:
	FMOVD.P 8(R10), F8
	FMOVD.P 8(R11), F9
	FMOVD.P 8(R12), F10
	FMOVD.P 8(R13), F11
	LOAD_WEIGHTS
	ONE_QUAD(0)
	ONE_QUAD(1)
	SUBS    $8, R8
	BGT     quads
	ADD     R7, R10
	ADD     R7, R11
	ADD     R7, R12
	ADD     R7, R13
	SUBS    $1, R5
	BGT     run

	STORE(V16, V17, V18, V19)
	STORE(V20, V21, V22, V23)
	STORE(V24, V25, V26, V27)
	STORE(V28, V29, V30, V31)
	RET
