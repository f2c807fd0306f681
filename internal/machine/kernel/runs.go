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
	case hasNEON && Active == NEON:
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
	case hasNEON && Active == NEON:
		productsNEON(dst, values, anchors, from, to)
	case Active == AVX512:
		productsAVX512(dst, values, anchors, from, to, direct)
	case Active == AVX2:
		productsAVX2(dst, values, anchors, from, to, direct)
	default:
		productsPlain(dst, values, anchors, from, to)
	}
}

// sumsPlain writes eight values in each turn, which the compiler does not do itself.
// With the loop's bound in this form, it also drops their bounds checks. One loop for
// both sums and products is slower beyond the cache, where these are weakest.
func sumsPlain(dst, values []float64, anchors, from, to []int32, base float64) {
	for r, anchor := range anchors {
		a, run := values[anchor], values[from[r]:to[r]]
		out := dst[:len(run)]
		j := 0
		for ; j < len(run)-7; j += 8 {
			out[j] = a + run[j] + base
			out[j+1] = a + run[j+1] + base
			out[j+2] = a + run[j+2] + base
			out[j+3] = a + run[j+3] + base
			out[j+4] = a + run[j+4] + base
			out[j+5] = a + run[j+5] + base
			out[j+6] = a + run[j+6] + base
			out[j+7] = a + run[j+7] + base
		}
		for ; j < len(run); j++ {
			out[j] = a + run[j] + base
		}
		dst = dst[len(run):]
	}
}

// productsPlain is unrolled as sumsPlain is.
func productsPlain(dst, values []float64, anchors, from, to []int32) {
	for r, anchor := range anchors {
		a, run := values[anchor], values[from[r]:to[r]]
		out := dst[:len(run)]
		j := 0
		for ; j < len(run)-7; j += 8 {
			out[j] = float64(a * run[j])
			out[j+1] = float64(a * run[j+1])
			out[j+2] = float64(a * run[j+2])
			out[j+3] = float64(a * run[j+3])
			out[j+4] = float64(a * run[j+4])
			out[j+5] = float64(a * run[j+5])
			out[j+6] = float64(a * run[j+6])
			out[j+7] = float64(a * run[j+7])
		}
		for ; j < len(run); j++ {
			out[j] = float64(a * run[j])
		}
		dst = dst[len(run):]
	}
}
