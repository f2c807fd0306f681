//go:build !arm64 || purego

package kernel

// The paths, from the slowest up, and then that of another processor.
const (
	Plain Path = iota
	AVX2
	AVX512
	NEON
)

// hasNEON is tested before Active, so that the compiler drops the calls of the
// variables below. Their arguments would otherwise escape to the heap.
const hasNEON = false

// These are never called.
var (
	sumsNEON            func(dst, values []float64, anchors, from, to []int32, base float64)
	productsNEON        func(dst, values []float64, anchors, from, to []int32)
	splitNEON           func(at []int32, keys []float64, anchors, from, to []int32, pivot float64, share int) (count int)
	recordsNEON         func(dst []uint64, keys []float64, anchors, from, to []int32, low, scale float64, keyMask, runStep uint64)
	distributeNEON      func(dst, src []uint64, cells []uint32, shift uint64) (sizeBits uint32)
	sortLocallyNEON     func(dst, src []uint64, unsorted []int32, idMask uint64) (count int)
	sumsAndProductsNEON func(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint64, base, ceiling float64) (last float64)
)
