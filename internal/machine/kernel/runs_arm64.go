//go:build !purego

package kernel

// Every arm64 processor has NEON, so it is no Path to choose at run time.
const hasNEON = true

//go:noescape
func sumsNEON(dst, values []float64, anchors, from, to []int32, base float64)

//go:noescape
func productsNEON(dst, values []float64, anchors, from, to []int32)
