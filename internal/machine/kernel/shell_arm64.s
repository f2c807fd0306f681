//go:build !purego

// Records are taken two at a time. An odd one at the end fills both lanes.

#include "textflag.h"
#include "neon_arm64.h"

#define SUMS R0
#define PRODUCTS R1
#define RECORDS R2
#define LENGTH R3
#define RUNS R4
#define RUNS_ 4
#define ENTRIES R5
#define ENTRIES_ 5
#define ENTRY_BITS R6
#define ENTRY_MASK R7
#define RUN_MASK R8
#define FIRST R9 // two records
#define SECOND R10
#define INDEX R11
#define INDEX_ 11
#define TURNS R12

#define FIRST_RUN V0 // the Operands of the two records
#define FIRST_RUN_ 0
#define FIRST_ENTRY V1
#define FIRST_ENTRY_ 1
#define SECOND_RUN V2
#define SECOND_RUN_ 2
#define SECOND_ENTRY V3
#define SECOND_ENTRY_ 3
#define SUM V4
#define SUM_ 4
#define PRODUCT V5
#define PRODUCT_ 5
#define OTHER V6
#define OTHER_ 6
#define BASE V7
#define BASE_ 7
#define CEILING V16
#define CEILING_ 16

#define LOAD_OPERANDS(record, run_, entry_) \
	LSR ENTRY_BITS, record, INDEX; \
	AND RUN_MASK, INDEX; \
	VLOAD_ELEMENT(RUNS_, INDEX_, run_); \
	AND ENTRY_MASK, record, INDEX; \
	VLOAD_ELEMENT(ENTRIES_, INDEX_, entry_)

// ADD_OPERANDS sets SUM, in the order of sumsAndProductsPlain.
#define ADD_OPERANDS \
	VZIP1 SECOND_RUN.D2, FIRST_RUN.D2, SUM.D2; \
	VZIP1 SECOND_ENTRY.D2, FIRST_ENTRY.D2, OTHER.D2; \
	VFADD(OTHER_, SUM_, SUM_); \
	VFADD(BASE_, SUM_, SUM_)

#define MULTIPLY_OPERANDS \
	VZIP2 SECOND_RUN.D2, FIRST_RUN.D2, PRODUCT.D2; \
	VZIP2 SECOND_ENTRY.D2, FIRST_ENTRY.D2, OTHER.D2; \
	VFMUL(OTHER_, PRODUCT_, PRODUCT_)

// LOWER lowers the second product to the first, and both to the ceiling, which the
// second then becomes.
#define LOWER \
	VDUP PRODUCT.D[0], OTHER.D2; \
	VFMIN(OTHER_, PRODUCT_, PRODUCT_); \
	VFMIN(CEILING_, PRODUCT_, PRODUCT_); \
	VDUP PRODUCT.D[1], CEILING.D2

#define TWO_RECORDS \
	LOAD_OPERANDS(FIRST, FIRST_RUN_, FIRST_ENTRY_); \
	LOAD_OPERANDS(SECOND, SECOND_RUN_, SECOND_ENTRY_); \
	ADD_OPERANDS; \
	MULTIPLY_OPERANDS; \
	LOWER

// MASK sets the given number of low bits.
#define MASK(bits, mask) \
	MOVD $-1, mask; \
	LSL  bits, mask; \
	MVN  mask, mask

// func sumsAndProductsNEON(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint64, base, ceiling float64) (last float64)
TEXT ·sumsAndProductsNEON(SB), NOSPLIT, $0-160
	MOVD sums_base+0(FP), SUMS
	MOVD products_base+24(FP), PRODUCTS
	MOVD records_base+48(FP), RECORDS
	MOVD records_len+56(FP), LENGTH
	MOVD runs_base+72(FP), RUNS
	MOVD entries_base+96(FP), ENTRIES
	MOVD entryBits+120(FP), ENTRY_BITS
	MASK(ENTRY_BITS, ENTRY_MASK)
	MOVD runBits+128(FP), INDEX
	MASK(INDEX, RUN_MASK)
	MOVD base+136(FP), INDEX
	VDUP INDEX, BASE.D2
	MOVD ceiling+144(FP), INDEX
	VDUP INDEX, CEILING.D2
	LSR  $1, LENGTH, TURNS
	CBZ  TURNS, one

two:
	LDP.P  16(RECORDS), (FIRST, SECOND)
	TWO_RECORDS
	VST1.P [SUM.D2], 16(SUMS)
	VST1.P [PRODUCT.D2], 16(PRODUCTS)
	SUB    $1, TURNS
	CBNZ   TURNS, two

one:
	TBZ  $0, LENGTH, done
	MOVD (RECORDS), FIRST
	MOVD FIRST, SECOND
	TWO_RECORDS
	VST1 SUM.D[0], (SUMS)
	VST1 PRODUCT.D[0], (PRODUCTS)

done:
	VMOV CEILING.D[0], INDEX
	MOVD INDEX, last+152(FP)
	RET
