//go:build !arm64 || purego

package kernel

const hasNEON = false

// These are never called.
var (
	sumsNEON     func(dst, values []float64, anchors, from, to []int32, base float64)
	productsNEON func(dst, values []float64, anchors, from, to []int32)
)
