package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// window is how many keys a search tests at once: kernel.splitWindow.
const window = 16

// Along the edge of a staircase, neighbouring rows miss their guesses alike, and so do
// neighbouring columns. So each guess is corrected by the miss of the run lag before it.
// Rows and columns take turns, so lag is even. That many searches can overlap.
const lag = 4

// splitKernel tests a window of keys around each guess at once. Where the answer lies
// outside them it gallops, and never further than half way.
func splitKernel(v vector) {
	function("split"+v.name, "func(at []int32, keys []float64, anchors, from, to []int32, pivot float64, share int) (count int)")
	keys, pivot := base("keys"), broadcast("pivot", v.register())
	share, _ := b.Param("share").Resolve()
	total, anchor := b.GP64(), v.register()
	b.XORQ(total, total)
	misses := b.AllocLocal(8 * lag)
	for i := range lag {
		b.MOVQ(total, misses.Offset(8*i))
	}

	r := eachRun()
	low, high := loadIndex(base("from"), r), loadIndex(base("to"), r)
	b.SUBQ(low, total)
	b.VBROADCASTSD(element(keys, loadIndex(base("anchors"), r), 8), anchor)
	probe, step := copyOf(high), b.GP64()
	b.SUBQ(low, probe)
	b.IMULQ(share.Addr, probe)
	b.SHRQ(imm(16), probe)
	b.ADDQ(low, probe)
	guess, slot := copyOf(probe), copyOf(r)
	b.ANDQ(imm(lag-1), slot)
	miss := misses.Idx(slot, 8)
	b.ADDQ(miss, probe)
	b.MOVQ(op.U32(window/4), step)

	b.Label("window")
	last := b.GP64()
	n := copyOf(high) // becomes the number of keys in the window
	b.SUBQ(imm(window/2), probe)
	b.LEAQ(op.Mem{Base: high, Disp: -window}, last)
	lower(probe, last)
	raise(probe, low)
	b.SUBQ(probe, n)
	b.MOVQ(op.U32(window), last)
	lower(n, last)
	found := v.within(keys, probe, n, anchor, pivot)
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
	b.SUBQ(guess, low)
	b.MOVQ(low, miss)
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

// lessOrEqual is a predicate of a comparison.
const lessOrEqual = 2

func withinAVX512(keys reg.Register, first, n reg.GPVirtual, anchor, pivot reg.VecVirtual) reg.GPVirtual {
	masks := []reg.OpmaskVirtual{firstLanes(n), b.K()}
	b.KSHIFTRW(imm(8), masks[0], masks[1])
	for i, mask := range masks {
		x := b.ZMM()
		b.VADDPD_Z(element(keys, first, 8).Offset(64*i), anchor, mask, x)
		b.VCMPPD(imm(lessOrEqual), pivot, x, mask, mask)
	}
	bits := b.GP64()
	b.KUNPCKBW(masks[0], masks[1], masks[0])
	b.KMOVW(masks[0], bits.As32())
	return bits
}

// withinAVX2 tests a whole window, which it moves back to fit the array, and then drops
// the bits of the keys that were not asked for.
func withinAVX2(keys reg.Register, first, n reg.GPVirtual, anchor, pivot reg.VecVirtual) reg.GPVirtual {
	start := length("keys")
	b.SUBQ(imm(window), start)
	lower(start, first)
	bits := b.GP64()
	for i := range window / 4 {
		x := b.YMM()
		b.VADDPD(element(keys, start, 8).Offset(32*i), anchor, x)
		b.VCMPPD(imm(lessOrEqual), pivot, x, x)
		if i == 0 {
			b.VMOVMSKPD(x, bits.As32())
			continue
		}
		four := b.GP32()
		b.VMOVMSKPD(x, four)
		b.SHLL(imm(4*i), four)
		b.ORL(four, bits.As32())
	}
	movedBack := copyOf(first)
	b.SUBQ(start, movedBack)
	b.SHRXQ(movedBack, bits, bits)
	b.BZHIQ(n, bits, bits)
	return bits
}
