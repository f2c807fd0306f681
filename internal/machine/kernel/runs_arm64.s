//go:build !purego

// Written by hand, as avo generates only amd64. Each kernel takes a run eight values at a
// time, and then four, two and one, as the low bits of its length say. So it touches
// nothing beyond the run.

#include "textflag.h"
#include "neon_arm64.h"

// V4 holds the anchor's value in both lanes, and V5 the base. The order of the
// additions is that of sumsPlain.
#define SUM(v) VFADD(v, 4, v); VFADD(5, v, v)
#define PRODUCT(v) VFMUL(v, 4, v)

#define DST R0
#define VALUES R1
#define ANCHORS R2
#define FROM R3
#define TO R4
#define RUNS R5
#define SRC R6
#define LENGTH R7
#define INDEX R8
#define BLOCKS R9

// START_RUN sets V4, SRC and LENGTH for the next run.
#define START_RUN \
	MOVW.P 4(ANCHORS), INDEX; \
	FMOVD  (VALUES)(INDEX<<3), F4; \
	VDUP   V4.D[0], V4.D2; \
	MOVW.P 4(FROM), INDEX; \
	MOVW.P 4(TO), LENGTH; \
	SUB    INDEX, LENGTH; \
	ADD    INDEX<<3, VALUES, SRC

// func sumsNEON(dst, values []float64, anchors, from, to []int32, base float64)
TEXT ·sumsNEON(SB), NOSPLIT, $0-128
	MOVD dst_base+0(FP), DST
	MOVD values_base+24(FP), VALUES
	MOVD anchors_base+48(FP), ANCHORS
	MOVD anchors_len+56(FP), RUNS
	MOVD from_base+72(FP), FROM
	MOVD to_base+96(FP), TO

	FMOVD base+120(FP), F5
	VDUP  V5.D[0], V5.D2

run:
	CBZ RUNS, done
	SUB $1, RUNS
	START_RUN
	LSR $3, LENGTH, BLOCKS
	CBZ BLOCKS, four

eight:
	VLD1.P 64(SRC), [V0.D2, V1.D2, V2.D2, V3.D2]
	SUM(0)
	SUM(1)
	SUM(2)
	SUM(3)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(DST)
	SUB    $1, BLOCKS
	CBNZ   BLOCKS, eight

four:
	TBZ    $2, LENGTH, two
	VLD1.P 32(SRC), [V0.D2, V1.D2]
	SUM(0)
	SUM(1)
	VST1.P [V0.D2, V1.D2], 32(DST)

two:
	TBZ    $1, LENGTH, one
	VLD1.P 16(SRC), [V0.D2]
	SUM(0)
	VST1.P [V0.D2], 16(DST)

one:
	TBZ     $0, LENGTH, run
	FMOVD   (SRC), F0
	SUM(0)
	FMOVD.P F0, 8(DST)
	B       run

done:
	RET

// func productsNEON(dst, values []float64, anchors, from, to []int32)
TEXT ·productsNEON(SB), NOSPLIT, $0-120
	MOVD dst_base+0(FP), DST
	MOVD values_base+24(FP), VALUES
	MOVD anchors_base+48(FP), ANCHORS
	MOVD anchors_len+56(FP), RUNS
	MOVD from_base+72(FP), FROM
	MOVD to_base+96(FP), TO

run:
	CBZ RUNS, done
	SUB $1, RUNS
	START_RUN
	LSR $3, LENGTH, BLOCKS
	CBZ BLOCKS, four

eight:
	VLD1.P 64(SRC), [V0.D2, V1.D2, V2.D2, V3.D2]
	PRODUCT(0)
	PRODUCT(1)
	PRODUCT(2)
	PRODUCT(3)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(DST)
	SUB    $1, BLOCKS
	CBNZ   BLOCKS, eight

four:
	TBZ    $2, LENGTH, two
	VLD1.P 32(SRC), [V0.D2, V1.D2]
	PRODUCT(0)
	PRODUCT(1)
	VST1.P [V0.D2, V1.D2], 32(DST)

two:
	TBZ    $1, LENGTH, one
	VLD1.P 16(SRC), [V0.D2]
	PRODUCT(0)
	VST1.P [V0.D2], 16(DST)

one:
	TBZ     $0, LENGTH, run
	FMOVD   (SRC), F0
	PRODUCT(0)
	FMOVD.P F0, 8(DST)
	B       run

done:
	RET
