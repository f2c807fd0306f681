//go:build !purego

// Each run is searched through a window of eight keys, which are compared at once. The
// first window lies around the guess, and mostly holds the answer. If it does not, the
// next are further off, by steps that double, but never beyond the middle of what is left.
//
// Along the edge of a staircase, neighbouring rows miss their guesses alike, and so do
// neighbouring columns. They take turns, so a guess is corrected by the last miss of a run
// whose number is the same, modulo four. That many searches can overlap.

#include "textflag.h"
#include "go_asm.h"
#include "neon_arm64.h"

#define WINDOW 8 // keys
#define FEW 2 // keys take fewer instructions one by one

#define AT R0
#define KEYS R1
#define ANCHORS R2
#define FROM R3
#define TO R4
#define RUN R5 // from the last to the first
#define LAST_START R6 // of a window that lies within keys
#define SHARE R7
#define COUNT R8
#define LOW R9 // the answer is from LOW to HIGH, both included
#define HIGH R10
#define START R11 // of the window
#define BELOW R12 // how many of its keys come before the first whose sum is above the pivot
#define STEP R13
#define ANSWER R14
#define TEMP R15
#define LENGTH R16
#define GUESS R17
#define MISSES R19 // the address of four words
#define SLOT R20 // this run's among them

// V0 to V3 are the window.
#define BASE V4 // the anchor's key
#define BASE_ 4
#define BASE_SCALAR F4
#define PIVOT V5
#define PIVOT_ 5
#define PIVOT_SCALAR F5

#define IS_ABOVE(keys) VFADD(keys, BASE_, keys); VFCMGT(PIVOT_, keys, keys)

#define NEXT_RUN SUBS $1, RUN; BGE run

// MIDDLE sets TEMP to the start of the window that is halfway from LOW to HIGH.
#define MIDDLE \
	ADD LOW, HIGH, TEMP; \
	SUB $WINDOW, TEMP; \
	ASR $1, TEMP

// func splitNEON(at []int32, keys []float64, anchors, from, to []int32, pivot float64, share int) (count int)
TEXT ·splitNEON(SB), NOSPLIT, $32-144
	MOVD  at_base+0(FP), AT
	MOVD  keys_base+24(FP), KEYS
	MOVD  keys_len+32(FP), LAST_START
	SUB   $WINDOW, LAST_START
	MOVD  anchors_base+48(FP), ANCHORS
	MOVD  anchors_len+56(FP), RUN
	MOVD  from_base+72(FP), FROM
	MOVD  to_base+96(FP), TO
	FMOVD pivot+120(FP), PIVOT_SCALAR
	VDUP  PIVOT.D[0], PIVOT.D2
	MOVD  share+128(FP), SHARE
	MOVD  ZR, COUNT
	MOVD  $misses-32(SP), MISSES
	STP   (ZR, ZR), (MISSES)
	STP   (ZR, ZR), 16(MISSES)
	NEXT_RUN
	B     done

run:
	MOVW (FROM)(RUN<<2), LOW
	MOVW (TO)(RUN<<2), HIGH
	SUBS LOW, HIGH, LENGTH
	BGT  search
	MOVW LOW, (AT)(RUN<<2)
	NEXT_RUN
	B    done

search:
	SUB   LOW, COUNT
	MOVW  (ANCHORS)(RUN<<2), TEMP
	FMOVD (KEYS)(TEMP<<3), BASE_SCALAR
	CMP   $FEW, LENGTH
	BLE   oneByOne
	VDUP  BASE.D[0], BASE.D2

	MUL SHARE, LENGTH, GUESS
	ADD GUESS>>const_guessBits, LOW, GUESS
	AND $3, RUN, SLOT

	// A short run is all in one window.
	CMP $WINDOW, LENGTH
	BLE fromLow

	MOVD (MISSES)(SLOT<<3), START
	ADD  GUESS, START
	SUB  $(WINDOW/2), START
	MOVD $(WINDOW/2), STEP

place:
	// End the window by HIGH if there is room, but never start it before LOW.
	SUB  $WINDOW, HIGH, TEMP
	CMP  TEMP, START
	CSEL LT, START, TEMP, START
	CMP  LOW, START
	BGE  compare

fromLow:
	MOVD LOW, START
	CMP  LAST_START, START
	BGT  oneByOne

compare:
	ADD  START<<3, KEYS, TEMP
	VLD1 (TEMP), [V0.D2, V1.D2, V2.D2, V3.D2]
	IS_ABOVE(0)
	IS_ABOVE(1)
	IS_ABOVE(2)
	IS_ABOVE(3)

	// Narrow the eight results to a byte each, and find the first that is set.
	VUZP1 V1.S4, V0.S4, V0.S4
	VUZP1 V3.S4, V2.S4, V2.S4
	VUZP1 V2.H8, V0.H8, V0.H8
	VUZP1 V0.B16, V0.B16, V0.B16
	VMOV  V0.D[0], BELOW
	RBIT  BELOW, BELOW
	CLZ   BELOW, BELOW
	LSR   $3, BELOW

	// Keys from HIGH on may be another run's, and do not count.
	ADD  BELOW, START, ANSWER
	CMP  HIGH, ANSWER
	CSEL LT, ANSWER, HIGH, ANSWER
	BGE  noteMiss
	CBZ  BELOW, allAbove
	CMP  $WINDOW, BELOW
	BEQ  noneAbove

noteMiss:
	SUB  GUESS, ANSWER, TEMP
	MOVD TEMP, (MISSES)(SLOT<<3)

found:
	MOVW ANSWER, (AT)(RUN<<2)
	ADD  ANSWER, COUNT
	NEXT_RUN

done:
	MOVD COUNT, count+136(FP)
	RET

allAbove:
	CMP  LOW, START
	BEQ  noteMiss
	MOVD START, HIGH
	LSL  $1, STEP
	SUB  STEP, HIGH, START
	MIDDLE
	CMP  TEMP, START
	CSEL GT, START, TEMP, START
	B    place

noneAbove:
	MOVD ANSWER, LOW
	LSL  $1, STEP
	ADD  STEP, LOW, START
	SUB  $WINDOW, START
	MIDDLE
	CMP  TEMP, START
	CSEL LT, START, TEMP, START
	B    place

	// The run has few keys, or a window would pass the end of the array.
oneByOne:
	MOVD LOW, ANSWER

nextKey:
	FMOVD (KEYS)(ANSWER<<3), F0
	FADDD BASE_SCALAR, F0
	FCMPD PIVOT_SCALAR, F0
	BGT   found
	ADD   $1, ANSWER
	CMP   HIGH, ANSWER
	BLT   nextKey
	B     found
