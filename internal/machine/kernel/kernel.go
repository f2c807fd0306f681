// Package kernel holds the innermost loops. Each has a plain Go
// form and, on amd64, vector forms that give the same bits. On arm64, those that write and
// sort peaks have NEON forms. The build tag purego leaves the vector forms out.
//
// For the same bits, every form adds in one order, and rounds each product before it
// is added: the Go forms with float64(), and the vector forms by using no fused
// instruction. Only [Decimals] fuses, to get exact digits.
//
// A run r pairs values[anchors[r]] with each of values[from[r]:to[r]]. A record is a
// word that stands for one such pair, and sorts as its sum does: see [Records]. The
// kernels trust their callers: every index must be in range, and dst must have
// room for all the pairs.
package kernel

//go:generate go -C ../../../tools run ./kernelgen -pkg kernel -out ../internal/machine/kernel/kernel_amd64.s -stubs ../internal/machine/kernel/stubs_amd64.go

// A Path is a set of instructions.
type Path int

func (p Path) String() string {
	return [...]string{Plain: "plain", NEON: "neon", AVX2: "avx2", AVX512: "avx512"}[p]
}

// Active is the path in use. Only tests and benchmarks change it, and never to
// one above Best.
var Active = Best()

// shiftMask shows the compiler that a shift is below 64, which saves it a test.
const shiftMask = 63
