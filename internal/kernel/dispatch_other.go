//go:build !amd64 || purego

package kernel

// Best returns the fastest path that this processor has.
func Best() Path { return Plain }

// Sums writes each pair's sum, plus base.
func Sums(dst, values []float64, anchors, from, to []int32, base float64) {
	sumsPlain(dst, values, anchors, from, to, base)
}

// Products writes each pair's product.
func Products(dst, values []float64, anchors, from, to []int32) {
	productsPlain(dst, values, anchors, from, to)
}
