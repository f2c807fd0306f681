package kernel

// ConvolveBlock is what the length of Convolve's dst must be a multiple of: the four
// vectors whose sums are kept in registers.
const ConvolveBlock = 16

// Convolve adds short[n-1-i] × long[k+i] to dst[k], for each i below n, the length
// of short. Neither dst nor short may be empty.
func Convolve(dst, short, long []float64) {
	if Active >= AVX2 {
		convolveAVX2(dst, short, long)
		return
	}
	// Four sums at a time, so that each addition need not wait for the last.
	for k := 0; k < len(dst); k += 4 {
		a, b, c, d := dst[k], dst[k+1], dst[k+2], dst[k+3]
		for i := range short {
			factor := short[len(short)-1-i]
			window := long[k+i : k+i+4 : k+i+4]
			a += float64(factor * window[0])
			b += float64(factor * window[1])
			c += float64(factor * window[2])
			d += float64(factor * window[3])
		}
		dst[k], dst[k+1], dst[k+2], dst[k+3] = a, b, c, d
	}
}
