//go:build !purego

// A counting sort, in the three passes of Distribute. NEON cannot scatter, so only the
// second is in vectors. The others take four records in each turn, and then the rest.

#include "textflag.h"

#define DST R0
#define SRC R1
#define RECORDS R2
#define CELLS R3
#define SHIFT R4
#define NEXT R5 // the address that a pass has reached
#define LEFT R6 // its turns to go
#define CELL R7
#define TALLY R8 // a cell's size so far, or its next place
#define FIRST R9 // four records
#define SECOND R10
#define THIRD R11
#define FOURTH R12

#define SIZES_A V0 // of eight cells, and then their starts
#define SIZES_B V1
#define ENDS_A V2
#define ENDS_B V3
#define TOTAL V4 // of all earlier cells, in each lane
#define SIZE_BITS V5
#define ZERO V6
#define TEMP V7

#define LOAD_FOUR \
	LDP   16(NEXT), (THIRD, FOURTH); \
	LDP.P 32(NEXT), (FIRST, SECOND)

#define COUNT(record) \
	LSR   SHIFT, record, CELL; \
	MOVWU (CELLS)(CELL<<2), TALLY; \
	ADDW  $1, TALLY; \
	MOVW  TALLY, (CELLS)(CELL<<2)

#define PLACE(record) \
	LSR   SHIFT, record, CELL; \
	MOVWU (CELLS)(CELL<<2), TALLY; \
	MOVD  record, (DST)(TALLY<<3); \
	ADDW  $1, TALLY; \
	MOVW  TALLY, (CELLS)(CELL<<2)

// STARTS turns four sizes into starts. To get their running sum, it adds to each lane
// the one before it, and then the one two before it.
#define STARTS(sizes, ends) \
	VORR sizes.B16, SIZE_BITS.B16, SIZE_BITS.B16; \
	VEXT $12, sizes.B16, ZERO.B16, TEMP.B16; \
	VADD TEMP.S4, sizes.S4, ends.S4; \
	VEXT $8, ends.B16, ZERO.B16, TEMP.B16; \
	VADD TEMP.S4, ends.S4, ends.S4; \
	VADD TOTAL.S4, ends.S4, ends.S4; \
	VDUP ends.S[3], TOTAL.S4; \
	VSUB sizes.S4, ends.S4, sizes.S4

// func distributeNEON(dst, src []uint64, cells []uint32, shift uint64) (sizeBits uint32)
TEXT ·distributeNEON(SB), NOSPLIT, $0-84
	MOVD dst_base+0(FP), DST
	MOVD src_base+24(FP), SRC
	MOVD src_len+32(FP), RECORDS
	MOVD cells_base+48(FP), CELLS
	MOVD shift+72(FP), SHIFT

	// 1. Count each cell's records.
	MOVD SRC, NEXT
	LSR  $2, RECORDS, LEFT
	CBZ  LEFT, countRest

countFour:
	LOAD_FOUR
	COUNT(FIRST)
	COUNT(SECOND)
	COUNT(THIRD)
	COUNT(FOURTH)
	SUB  $1, LEFT
	CBNZ LEFT, countFour

countRest:
	AND $3, RECORDS, LEFT
	CBZ LEFT, counted

countOne:
	MOVD.P 8(NEXT), FIRST
	COUNT(FIRST)
	SUB    $1, LEFT
	CBNZ   LEFT, countOne

counted:
	// 2. Turn the cells' sizes into their starts.
	VMOVI $0, ZERO.B16
	VMOVI $0, TOTAL.B16
	VMOVI $0, SIZE_BITS.B16
	MOVD  CELLS, NEXT
	MOVD  cells_len+56(FP), LEFT
	CBZ   LEFT, summed

sumEight:
	VLD1   (NEXT), [SIZES_A.S4, SIZES_B.S4]
	STARTS(SIZES_A, ENDS_A)
	STARTS(SIZES_B, ENDS_B)
	VST1.P [SIZES_A.S4, SIZES_B.S4], 32(NEXT)
	SUB    $8, LEFT
	CBNZ   LEFT, sumEight

summed:
	VMOV SIZE_BITS.D[0], FIRST
	VMOV SIZE_BITS.D[1], SECOND
	ORR  SECOND, FIRST
	ORR  FIRST>>32, FIRST
	MOVW FIRST, sizeBits+80(FP)

	// 3. Move each record to its cell's next place.
	MOVD SRC, NEXT
	LSR  $2, RECORDS, LEFT
	CBZ  LEFT, placeRest

placeFour:
	LOAD_FOUR
	PLACE(FIRST)
	PLACE(SECOND)
	PLACE(THIRD)
	PLACE(FOURTH)
	SUB  $1, LEFT
	CBNZ LEFT, placeFour

placeRest:
	AND $3, RECORDS, LEFT
	CBZ LEFT, done

placeOne:
	MOVD.P 8(NEXT), FIRST
	PLACE(FIRST)
	SUB    $1, LEFT
	CBNZ   LEFT, placeOne

done:
	RET
