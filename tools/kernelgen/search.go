package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// splitKernel tests 16 keys around each guess at once. Where the answer lies
// outside them it gallops, and never further than half way.
func splitKernel() {
	const window = 16
	function("splitAVX512", "func(at []int32, keys []float64, anchors, from, to []int32, pivot float64, share int) (count int)")
	keys, pivot := base("keys"), broadcast("pivot", b.ZMM())
	share, _ := b.Param("share").Resolve()
	total, anchor := b.GP64(), b.ZMM()
	b.XORQ(total, total)

	r := eachRun()
	low, high := loadIndex(base("from"), r), loadIndex(base("to"), r)
	b.SUBQ(low, total)
	b.VBROADCASTSD(element(keys, loadIndex(base("anchors"), r), 8), anchor)
	probe, step := copyOf(high), b.GP64()
	b.SUBQ(low, probe)
	b.IMULQ(share.Addr, probe)
	b.SHRQ(imm(16), probe)
	b.ADDQ(low, probe)
	b.MOVQ(op.U32(window/4), step)

	b.Label("window")
	last := b.GP64()
	n := copyOf(high) // becomes the number of keys in the window
	found := b.GP64() // of those, how many are within the pivot
	b.SUBQ(imm(window/2), probe)
	b.LEAQ(op.Mem{Base: high, Disp: -window}, last)
	lower(probe, last)
	raise(probe, low)
	b.SUBQ(probe, n)
	b.MOVQ(op.U32(window), last)
	lower(n, last)
	masks := []reg.OpmaskVirtual{firstLanes(n), b.K()}
	b.KSHIFTRW(imm(8), masks[0], masks[1])
	for i, mask := range masks {
		const lessOrEqual = 2
		x := b.ZMM()
		b.VADDPD_Z(element(keys, probe, 8).Offset(64*i), anchor, mask, x)
		b.VCMPPD(imm(lessOrEqual), pivot, x, mask, mask)
	}
	b.KUNPCKBW(masks[0], masks[1], masks[0])
	b.KMOVW(masks[0], found.As32())
	b.POPCNTL(found.As32(), found.As32())
	b.Comment("Narrow low and high by what the window shows. They meet at the answer.")
	b.LEAQ(element(probe, found, 1), last)
	b.TESTQ(found, found)
	b.CMOVQNE(last, low)
	b.CMPQ(found, n)
	b.CMOVQNE(last, high)
	b.CMPQ(low, high)
	b.JLT(op.LabelRef("again"))
	b.MOVL(low.As32(), element(base("at"), r, 4))
	b.ADDQ(low, total)
	b.JMP(op.LabelRef("run"))

	b.Label("again")
	b.ADDQ(step, step)
	b.LEAQ(element(low, high, 1), probe)
	b.SHRQ(imm(1), probe)
	b.LEAQ(element(last, step, 1), n)
	lower(probe, n)
	b.SUBQ(step, last)
	raise(probe, last)
	b.JMP(op.LabelRef("window"))

	b.Label("done")
	b.Store(total, b.Return("count"))
	b.VZEROUPPER()
	b.RET()
}

// recordsKernel is kernel.Fraction and the id, on eight pairs at once.
func recordsKernel() {
	counting := b.GLOBL("counting", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(8*i, op.U64(i))
	}
	function("recordsAVX512", "func(dst []uint64, keys []float64, anchors, from, to []int32, low, scale float64, keyMask, runStep uint64)")
	dst, keys := base("dst"), base("keys")
	low, scale := broadcast("low", b.ZMM()), broadcast("scale", b.ZMM())
	everywhere := func(x op.Op) reg.VecVirtual {
		v := b.ZMM()
		b.VPBROADCASTQ(copyOf(x), v)
		return v
	}
	one := everywhere(op.U64(math.Float64bits(1)))
	eight := everywhere(op.U32(8))
	keyMask := everywhere(integer("keyMask"))
	runStep := everywhere(integer("runStep"))
	runID, anchor, ids := b.ZMM(), b.ZMM(), b.ZMM()
	b.VMOVDQU64(counting, runID)

	r := eachRun()
	j, n := loadIndex(base("from"), r), loadIndex(base("to"), r)
	b.SUBQ(j, n)
	b.VBROADCASTSD(element(keys, loadIndex(base("anchors"), r), 8), anchor)
	b.VPADDQ(everywhere(j), runID, ids)
	b.VPADDQ(runStep, runID, runID)

	b.Comment("Sixteen at a time, so that most runs take one turn.")
	b.Label("turn")
	taken := copyOf(op.U32(16))
	lower(taken, n)
	mask := firstLanes(taken)
	for i := range 2 {
		const andThenOr = 0xea
		x := b.ZMM()
		b.VADDPD_Z(element(keys, j, 8).Offset(64*i), anchor, mask, x)
		b.VSUBPD(low, x, x)
		b.VMULPD(scale, x, x)
		b.VADDPD(one, x, x)
		b.VPSLLQ(imm(12), x, x)
		b.VPTERNLOGQ(op.U8(andThenOr), ids, keyMask, x)
		b.VMOVDQU64(x, mask, op.Mem{Base: dst, Disp: 64 * i})
		b.VPADDQ(eight, ids, ids)
		b.KSHIFTRW(imm(8), mask, mask)
	}
	b.LEAQ(element(dst, taken, 8), dst)
	b.ADDQ(taken, j)
	b.SUBQ(taken, n)
	b.JNZ(op.LabelRef("turn"))
	b.JMP(op.LabelRef("run"))

	b.Label("done")
	b.VZEROUPPER()
	b.RET()
}
