//go:build !amd64 || purego

package kernel

// Best returns the fastest path that this processor has.
func Best() Path {
	if hasNEON {
		return NEON
	}
	return Plain
}

// Active is below AVX2 here, so these are never called.
var (
	sumsAVX2, sumsAVX512                           func(dst, values []float64, anchors, from, to []int32, base float64, direct bool)
	productsAVX2, productsAVX512                   func(dst, values []float64, anchors, from, to []int32, direct bool)
	splitAVX2, splitAVX512                         func(at []int32, keys []float64, anchors, from, to []int32, pivot float64, share int) int
	recordsAVX2, recordsAVX512                     func(dst []uint64, keys []float64, anchors, from, to []int32, low, scale float64, keyMask, runStep uint64)
	percentsAVX2                                   func(dst, parts []float64, whole, hundred float64)
	convolveAVX2                                   func(dst, short, long []float64)
	distributeAVX2                                 func(dst, src []uint64, cells []uint32, shift uint64) uint32
	sortLocallyAVX2, sortLocallyAVX512             func(dst, src []uint64, unsorted []int32, idMask uint64) int
	cellsAVX2                                      func(dst []uint32, values []float64, low, scale float64)
	countAVX2                                      func(counts, cells []uint32)
	takePlacesAVX2                                 func(cells, next, binOf []uint32)
	scatterAVX2                                    func(dstA, dstB, a, b []float64, places []uint32)
	decimalsAVX512                                 func(dst *Texts, values []float64)
	appendPairsAVX2                                func(keys, weights, values []float64, n int, records []uint64, anchors []int32, entryBits, runBits uint64)
	sumsAndProductsAVX2, sumsAndProductsDirectAVX2 func(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint64, base, ceiling float64) float64
)
