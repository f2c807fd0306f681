//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Best returns the fastest path that this processor has.
func Best() Path {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Plain
	case x.HasAVX512F && x.HasAVX512VL && x.HasAVX512DQ && x.HasAVX512BW && x.HasAVX512CD:
		return AVX512
	}
	return AVX2
}
