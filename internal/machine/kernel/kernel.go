// Package kernel holds the innermost loops. Each has a plain Go
// form and, on amd64, vector forms that give the same bits. The build tag purego
// leaves the vector forms out.
//
// A run r pairs values[anchors[r]] with each of values[from[r]:to[r]]. The
// kernels trust their callers: every index must be in range, and dst must have
// room for all the pairs.
package kernel

//go:generate go -C ../../../tools run ./kernelgen -pkg kernel -out ../internal/machine/kernel/kernel_amd64.s -stubs ../internal/machine/kernel/stubs_amd64.go

// A Path is a set of instructions.
type Path int

// The paths, from the slowest up.
const (
	Plain Path = iota
	AVX2
	AVX512
)

func (p Path) String() string { return [...]string{"plain", "avx2", "avx512"}[p] }

// Active is the path in use. Only tests and benchmarks change it, and never to
// one above Best.
var Active = Best()
