package kernel

// BeyondCache is the length from which an output is written past the cache. The
// generator has the same figure.
const BeyondCache = 1 << 19

// Sums writes each pair's sum, plus base.
func Sums(dst, values []float64, anchors, from, to []int32, base float64) {
	switch Active {
	case AVX512:
		sumsAVX512(dst, values, anchors, from, to, base)
	case AVX2:
		sumsAVX2(dst, values, anchors, from, to, base)
	default:
		sumsPlain(dst, values, anchors, from, to, base)
	}
}

// Products writes each pair's product.
func Products(dst, values []float64, anchors, from, to []int32) {
	switch Active {
	case AVX512:
		productsAVX512(dst, values, anchors, from, to)
	case AVX2:
		productsAVX2(dst, values, anchors, from, to)
	default:
		productsPlain(dst, values, anchors, from, to)
	}
}

func sumsPlain(dst, values []float64, anchors, from, to []int32, base float64) {
	for r, anchor := range anchors {
		a, run := values[anchor], values[from[r]:to[r]]
		out := dst[:len(run)]
		for j, b := range run {
			out[j] = a + b + base
		}
		dst = dst[len(run):]
	}
}

func productsPlain(dst, values []float64, anchors, from, to []int32) {
	for r, anchor := range anchors {
		a, run := values[anchor], values[from[r]:to[r]]
		out := dst[:len(run)]
		for j, b := range run {
			out[j] = a * b
		}
		dst = dst[len(run):]
	}
}
