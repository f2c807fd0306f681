package kernel

// BeyondCache reports whether two arrays of n values are quicker to write straight to
// memory, which saves reading each line first. A last cache may hold more, but is
// shared with other work.
func BeyondCache(n int) bool { return n >= cachedValues }

// cachedValues in each of two arrays take 8 MB.
const cachedValues = 1 << 19

// Sums writes each pair's sum, plus base. direct is as BeyondCache says.
func Sums(dst, values []float64, anchors, from, to []int32, base float64, direct bool) {
	switch {
	case hasNEON:
		sumsNEON(dst, values, anchors, from, to, base)
	case Active == AVX512:
		sumsAVX512(dst, values, anchors, from, to, base, direct)
	case Active == AVX2:
		sumsAVX2(dst, values, anchors, from, to, base, direct)
	default:
		sumsPlain(dst, values, anchors, from, to, base)
	}
}

// Products writes each pair's product. direct is as BeyondCache says.
func Products(dst, values []float64, anchors, from, to []int32, direct bool) {
	switch {
	case hasNEON:
		productsNEON(dst, values, anchors, from, to)
	case Active == AVX512:
		productsAVX512(dst, values, anchors, from, to, direct)
	case Active == AVX2:
		productsAVX2(dst, values, anchors, from, to, direct)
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
			out[j] = float64(a * b)
		}
		dst = dst[len(run):]
	}
}
