package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// convolveKernel keeps four vectors of sums in registers, and slides along long.
func convolveKernel() {
	function("convolveAVX2", "func(dst, short, long []float64)")
	dst, short, long := base("dst"), base("short"), base("long")
	left, n := length("dst"), length("short")
	sums := []reg.VecVirtual{b.YMM(), b.YMM(), b.YMM(), b.YMM()}
	b.Label("block")
	for k, sum := range sums {
		b.VMOVUPD(op.Mem{Base: dst, Disp: 32 * k}, sum)
	}
	i := copyOf(n)
	window := copyOf(long)
	factor := b.YMM()
	b.Label("term")
	b.VBROADCASTSD(element(short, i, 8).Offset(-8), factor)
	for k, sum := range sums {
		product := b.YMM()
		b.VMULPD(op.Mem{Base: window, Disp: 32 * k}, factor, product)
		b.VADDPD(product, sum, sum)
	}
	b.ADDQ(imm(8), window)
	b.DECQ(i)
	b.JNZ(op.LabelRef("term"))
	for k, sum := range sums {
		b.VMOVUPD(sum, op.Mem{Base: dst, Disp: 32 * k})
	}
	b.ADDQ(op.U32(128), dst)
	b.ADDQ(op.U32(128), long)
	b.SUBQ(imm(16), left)
	b.JG(op.LabelRef("block"))
	b.VZEROUPPER()
	b.RET()
}
