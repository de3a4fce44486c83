// Three ways to add, to each 32-bit sum, the products of four weights and four values.
// The values must be in Y12, and the weights in Y13 or Y14, of which the macros take the number too.

// Y15 must hold 16-bit ones, and Y11 is spoilt. The 16-bit step cannot saturate, because the values are at most 127.
#define BY_AVX2(weights, w, sums, s) \
	VPMADDUBSW weights, Y12, Y11 \
	VPMADDWD   Y15, Y11, Y11     \
	VPADDD     Y11, sums, sums

#define SET_ONES \
	VPCMPEQW Y15, Y15, Y15 \
	VPSRLW   $15, Y15, Y15

// VPDPBUSD in its VEX form, which the assembler lacks. The sums must be in Y0 to Y7.
#define BY_VNNI(weights, w, sums, s) \
	BYTE $0xc4; BYTE $0xc2; BYTE $0x1d; BYTE $0x50; BYTE $(0xc0 | s<<3 | (w-8))

#define BY_AVX512(weights, w, sums, s) \
	VPDPBUSD weights, Y12, sums
