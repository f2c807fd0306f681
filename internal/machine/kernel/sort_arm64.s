//go:build !purego

// Odd-even transposition on a stream. Eight records lie in four vectors:
//
//	VA = 0, 4    VB = 1, 5    VC = 2, 6    VD = 3, 7
//
// A round holds back record 7, and takes in the one that it held back before, as -1.
// It then orders the neighbours -1 and 0, 1 and 2, 3 and 4, 5 and 6. That delays the stream
// by one place, so the next round orders the other neighbours. Zeros come before the
// stream, and words of all ones after it, and neither mix with the records.

#include "textflag.h"
#include "go_asm.h"
#include "neon_arm64.h"

#define DST R0
#define SRC R1
#define UNSORTED R2
#define COUNT R3
#define BLOCK R4 // where in dst it starts
#define END R5 // of the records in dst
#define FAULTS R6 // four bits for each record of the block
#define CHECKED R7 // those of them that count
#define TEMP R8

#define VA V0
#define VA_ 0
#define VB V1
#define VB_ 1
#define VC V2
#define VC_ 2
#define VD V3
#define VD_ 3
#define EXCESS V4
#define EXCESS_ 4
#define BEFORE V5
#define BEFORE_ 5
#define ID_MASK V6
#define LAST_D V7 // as it was last written
#define FIRST_FAULTS V24 // two bytes for each record of half a block
#define FIRST_FAULTS_ 24
#define SECOND_FAULTS V25
// V16 to V23 hold what each round has held back.

// ORDER gives the lesser of x and y, and leaves the greater in y. NEON has no minimum
// of 64-bit integers, so it moves the amount by which x exceeds y.
#define ORDER(x, x_, y, y_, lesser) \
	VUQSUB(y_, x_, EXCESS_); \
	VSUB EXCESS.D2, x.D2, lesser.D2; \
	VADD EXCESS.D2, y.D2, y.D2

// ROUND takes the records in the order a, b, c, d, and leaves them in the order d, a, b, c.
#define ROUND(a, a_, b, b_, c, c_, d, held) \
	VEXT $8, d.B16, held.B16, BEFORE.B16; \
	VMOV d.B16, held.B16; \
	ORDER(BEFORE, BEFORE_, a, a_, d); \
	ORDER(b, b_, c, c_, b)

#define FOUR_ROUNDS(held1, held2, held3, held4) \
	ROUND(VA, VA_, VB, VB_, VC, VC_, VD, held1); \
	ROUND(VD, VD_, VA, VA_, VB, VB_, VC, held2); \
	ROUND(VC, VC_, VD, VD_, VA, VA_, VB, held3); \
	ROUND(VB, VB_, VC, VC_, VD, VD_, VA, held4)

// IS_FAULT sets x to all ones where it is not above the record before it, ids apart.
#define IS_FAULT(before, x_) \
	VORR ID_MASK.B16, before.B16, EXCESS.B16; \
	VCMHS(x_, EXCESS_, x_)

// HALF_BLOCK sorts and writes eight records, and gives their faults in their order.
#define HALF_BLOCK(faults) \
	VLD4.P 64(SRC), [VA.D2, VB.D2, VC.D2, VD.D2]; \
	FOUR_ROUNDS(V16, V17, V18, V19); \
	FOUR_ROUNDS(V20, V21, V22, V23); \
	VST4.P [VA.D2, VB.D2, VC.D2, VD.D2], 64(DST); \
	VEXT   $8, VD.B16, LAST_D.B16, BEFORE.B16; \
	VMOV   VD.B16, LAST_D.B16; \
	IS_FAULT(VC, VD_); \
	IS_FAULT(VB, VC_); \
	IS_FAULT(VA, VB_); \
	IS_FAULT(BEFORE, VA_); \
	VTRN1  VC.S4, VA.S4, VA.S4; \
	VTRN1  VD.S4, VB.S4, VB.S4; \
	VTRN1  VB.H8, VA.H8, faults.H8

// func sortLocallyNEON(dst, src []uint64, unsorted []int32, idMask uint64) (count int)
TEXT ·sortLocallyNEON(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), DST
	MOVD src_base+24(FP), SRC
	MOVD src_len+32(FP), END
	MOVD unsorted_base+48(FP), UNSORTED
	MOVD idMask+72(FP), TEMP
	VDUP TEMP, ID_MASK.D2

	// Fill the padding, which is three times eight words, with ones.
	VMOVI  $255, VA.B16
	VMOVI  $255, VB.B16
	VMOVI  $255, VC.B16
	VMOVI  $255, VD.B16
	ADD    END<<3, SRC, TEMP
	VST1.P [VA.D2, VB.D2, VC.D2, VD.D2], 64(TEMP)
	VST1.P [VA.D2, VB.D2, VC.D2, VD.D2], 64(TEMP)
	VST1   [VA.D2, VB.D2, VC.D2, VD.D2], (TEMP)

	VMOVI $0, V16.B16
	VMOVI $0, V17.B16
	VMOVI $0, V18.B16
	VMOVI $0, V19.B16
	VMOVI $0, V20.B16
	VMOVI $0, V21.B16
	VMOVI $0, V22.B16
	VMOVI $0, V23.B16
	VMOVI $0, LAST_D.B16
	MOVD  ZR, COUNT
	MOVD  ZR, BLOCK
	ADD   $const_SortOffset, END

	// The leading zeros and the first record have no record before them.
	MOVD $(-1<<(4*(const_SortOffset+1))), CHECKED

block:
	HALF_BLOCK(FIRST_FAULTS)
	HALF_BLOCK(SECOND_FAULTS)
	VUZP1 SECOND_FAULTS.B16, FIRST_FAULTS.B16, FIRST_FAULTS.B16
	VNIBBLES(FIRST_FAULTS_, FIRST_FAULTS_)
	VMOV  FIRST_FAULTS.D[0], FAULTS
	AND   CHECKED, FAULTS
	MOVD  $-1, CHECKED

	// List the block if it has a fault, and the first is a record's, not the padding's.
	CBZ  FAULTS, next
	RBIT FAULTS, TEMP
	CLZ  TEMP, TEMP
	ADD  TEMP>>2, BLOCK, TEMP
	CMP  END, TEMP
	BGE  next
	MOVW BLOCK, (UNSORTED)(COUNT<<2)
	ADD  $1, COUNT

next:
	ADD $const_SortBlock, BLOCK
	CMP END, BLOCK
	BLT block

	MOVD COUNT, count+80(FP)
	RET
