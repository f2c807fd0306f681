package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// percentKernel takes a multiple of four values.
func percentKernel() {
	function("percentsAVX2", "func(dst, parts []float64, whole, hundred float64)")
	dst, parts := base("dst"), base("parts")
	n := length("parts")
	whole, hundred := broadcast("whole", b.YMM()), broadcast("hundred", b.YMM())
	x := b.YMM()
	i := copyOf(op.U32(0))
	b.Label("turn")
	b.CMPQ(i, n)
	b.JGE(op.LabelRef("done"))
	b.VMOVUPD(element(parts, i, 8), x)
	b.VDIVPD(whole, x, x)
	b.VMULPD(hundred, x, x)
	b.VMOVUPD(x, element(dst, i, 8))
	b.ADDQ(imm(4), i)
	b.JMP(op.LabelRef("turn"))
	b.Label("done")
	b.VZEROUPPER()
	b.RET()
}
