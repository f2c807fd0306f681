//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Best returns the fastest path that this processor has.
func Best() Path {
	switch {
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW && cpu.X86.HasAVX2 && cpu.X86.HasBMI2:
		return AVX512
	case cpu.X86.HasAVX2:
		return AVX2
	}
	return Plain
}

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
