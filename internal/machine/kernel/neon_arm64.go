//go:build !purego

package kernel

// The paths, from the slowest up, and then those of other processors.
const (
	Plain Path = iota
	NEON
	AVX2
	AVX512
)

// Every arm64 processor has NEON.
const hasNEON = true

//go:noescape
func sumsNEON(dst, values []float64, anchors, from, to []int32, base float64)

//go:noescape
func productsNEON(dst, values []float64, anchors, from, to []int32)

//go:noescape
func splitNEON(at []int32, keys []float64, anchors, from, to []int32, pivot float64, share int) (count int)

//go:noescape
func recordsNEON(dst []uint64, keys []float64, anchors, from, to []int32, low, scale float64, keyMask, runStep uint64)

//go:noescape
func distributeNEON(dst, src []uint64, cells []uint32, shift uint64) (sizeBits uint32)

//go:noescape
func sortLocallyNEON(dst, src []uint64, unsorted []int32, idMask uint64) (count int)

//go:noescape
func sumsAndProductsNEON(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint64, base, ceiling float64) (last float64)
