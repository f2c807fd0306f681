//go:build !purego

// A run is taken four keys at a time, and then two and one, as the low bits of its length
// say. So nothing beyond the run is touched.

#include "textflag.h"
#include "neon_arm64.h"

#define SIGN_AND_EXPONENT 12 // bits

#define DST R0
#define KEYS R1
#define ANCHORS R2
#define FROM R3
#define TO R4
#define RUNS R5
#define SRC R6
#define LENGTH R7
#define INDEX R8
#define BLOCKS R9
#define RUN_ID R10 // the run's number × runStep
#define RUN_STEP R11
#define TEMP R12

// V0 and V1 hold keys, which become records.
#define BASE V2 // the anchor's key
#define BASE_ 2
#define LOW V3
#define LOW_ 3
#define SCALE V4
#define SCALE_ 4
#define ONE V5
#define ONE_ 5
#define KEY_MASK V6
#define IDS V7 // of the next two pairs
#define LANES V16 // 0 and 1
#define TWOS V17

// RECORD turns two keys into records, in the steps of Fraction.
#define RECORD(keys, keys_) \
	VFADD(keys_, BASE_, keys_); \
	VFSUB(LOW_, keys_, keys_); \
	VFMUL(SCALE_, keys_, keys_); \
	VFADD(ONE_, keys_, keys_); \
	VSHL $SIGN_AND_EXPONENT, keys.D2, keys.D2; \
	VBIF KEY_MASK.B16, IDS.B16, keys.B16; \
	VADD TWOS.D2, IDS.D2, IDS.D2

// func recordsNEON(dst []uint64, keys []float64, anchors, from, to []int32, low, scale float64, keyMask, runStep uint64)
TEXT ·recordsNEON(SB), NOSPLIT, $0-152
	MOVD dst_base+0(FP), DST
	MOVD keys_base+24(FP), KEYS
	MOVD anchors_base+48(FP), ANCHORS
	MOVD anchors_len+56(FP), RUNS
	MOVD from_base+72(FP), FROM
	MOVD to_base+96(FP), TO
	MOVD runStep+144(FP), RUN_STEP
	NEG  RUN_STEP, RUN_ID

	MOVD  low+120(FP), TEMP
	VDUP  TEMP, LOW.D2
	MOVD  scale+128(FP), TEMP
	VDUP  TEMP, SCALE.D2
	MOVD  keyMask+136(FP), TEMP
	VDUP  TEMP, KEY_MASK.D2
	FMOVD $1.0, F0
	VDUP  V0.D[0], ONE.D2
	VMOVQ $0, $1, LANES
	VMOVQ $2, $2, TWOS

run:
	CBZ    RUNS, done
	SUB    $1, RUNS
	ADD    RUN_STEP, RUN_ID
	MOVW.P 4(ANCHORS), TEMP
	MOVW.P 4(FROM), INDEX
	MOVW.P 4(TO), LENGTH
	SUBS   INDEX, LENGTH
	BEQ    run

	ADD   TEMP<<3, KEYS, TEMP
	VLD1R (TEMP), [BASE.D2]
	ADD   INDEX<<3, KEYS, SRC
	ADD   RUN_ID, INDEX, TEMP
	VDUP  TEMP, IDS.D2
	VADD  LANES.D2, IDS.D2, IDS.D2
	LSR   $2, LENGTH, BLOCKS
	CBZ   BLOCKS, two

four:
	VLD1.P 32(SRC), [V0.D2, V1.D2]
	RECORD(V0, 0)
	RECORD(V1, 1)
	VST1.P [V0.D2, V1.D2], 32(DST)
	SUB    $1, BLOCKS
	CBNZ   BLOCKS, four

two:
	TBZ    $1, LENGTH, one
	VLD1.P 16(SRC), [V0.D2]
	RECORD(V0, 0)
	VST1.P [V0.D2], 16(DST)

one:
	TBZ     $0, LENGTH, run
	FMOVD   (SRC), F0
	RECORD(V0, 0)
	FMOVD.P F0, 8(DST)
	B       run

done:
	RET
