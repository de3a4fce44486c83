// Instructions that the assembler lacks. Each takes the numbers of vector registers, the destination last.

// Eight bytes by eight, to 16 bits: the low halves of m and n, or with a 2 the high halves. SMLAL adds to d.
#define SMULL_8H(m, n, d)  WORD $(0x0e20c000 | (m)<<16 | (n)<<5 | (d))
#define SMULL2_8H(m, n, d) WORD $(0x4e20c000 | (m)<<16 | (n)<<5 | (d))
#define SMLAL_8H(m, n, d)  WORD $(0x0e208000 | (m)<<16 | (n)<<5 | (d))
#define SMLAL2_8H(m, n, d) WORD $(0x4e208000 | (m)<<16 | (n)<<5 | (d))

// Adds each two 16-bit neighbours to a 32-bit sum.
#define SADALP_4S(n, d) WORD $(0x4e606800 | (n)<<5 | (d))

// Adds the products of four bytes of n and of m to each sum. SDOT_LANE takes the same four of m for all.
#define SDOT(m, n, d)            WORD $(0x4e809400 | (m)<<16 | (n)<<5 | (d))
#define SDOT_LANE(m, lane, n, d) WORD $(0x4f80e000 | (lane)<<21 | (m)<<16 | (n)<<5 | (d))

// Two words by two, to 64 bits.
#define SMULL_2D(m, n, d)  WORD $(0x0ea0c000 | (m)<<16 | (n)<<5 | (d))
#define SMULL2_2D(m, n, d) WORD $(0x4ea0c000 | (m)<<16 | (n)<<5 | (d))

// These halve the width of each lane, with saturation, into the low half of d or with a 2 the high half.
// SQRSHRN first shifts right, and rounds.
#define SQRSHRN_2S(shift, n, d)  WORD $(0x0f009c00 | (64-(shift))<<16 | (n)<<5 | (d))
#define SQRSHRN2_4S(shift, n, d) WORD $(0x4f009c00 | (64-(shift))<<16 | (n)<<5 | (d))
#define SQXTN_4H(n, d)           WORD $(0x0e614800 | (n)<<5 | (d))
#define SQXTN2_8H(n, d)          WORD $(0x4e614800 | (n)<<5 | (d))
#define SQXTN_8B(n, d)           WORD $(0x0e214800 | (n)<<5 | (d))
#define SQXTN2_16B(n, d)         WORD $(0x4e214800 | (n)<<5 | (d))

#define SMAX_16B(m, n, d) WORD $(0x4e206400 | (m)<<16 | (n)<<5 | (d))

#define CLEAR(a, b, c, d) \
	VMOVI $0, a.B16 \
	VMOVI $0, b.B16 \
	VMOVI $0, c.B16 \
	VMOVI $0, d.B16
