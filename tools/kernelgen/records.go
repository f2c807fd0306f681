package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const recordsSignature = "func(dst []uint64, keys []float64, anchors, from, to []int32, low, scale float64, keyMask, runStep uint64)"

// recordsKernels are kernel.Fraction and the id, on a vector of pairs at once.
func recordsKernels(v vector) {
	counting := b.GLOBL("counting", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(8*i, op.U64(i))
	}
	recordsAVX2(v, counting)
	recordsAVX512(counting)
}

// recordsAVX2 writes past the end of a run, where the next run then writes again, since
// a masked store is slow on AMD's processors. It masks only near the end of an array.
func recordsAVX2(v vector, counting op.Mem) {
	const turn = 16 // pairs, so that most runs take one turn
	function("recordsAVX2", recordsSignature)
	dst, keys := base("dst"), base("keys")
	low, scale := broadcast("low", b.YMM()), broadcast("scale", b.YMM())
	keyMask, runStep := broadcast("keyMask", b.YMM()), broadcast("runStep", b.YMM())
	one, four := fourOf(op.U64(math.Float64bits(1))), fourOf(op.U32(4))
	runID, anchor, ids := b.YMM(), b.YMM(), b.YMM()
	b.VMOVDQU(counting, runID)
	toRecords := func(sums reg.VecVirtual) {
		b.VSUBPD(low, sums, sums)
		b.VMULPD(scale, sums, sums)
		b.VADDPD(one, sums, sums)
		b.VPSLLQ(imm(12), sums, sums)
		b.VPAND(keyMask, sums, sums)
		b.VPOR(ids, sums, sums)
		b.VPADDQ(four, ids, ids)
	}
	// The last places from which a whole turn fits.
	lastDst, lastKey := length("dst"), length("keys")
	b.LEAQ(element(dst, lastDst, 8).Offset(-8*turn), lastDst)
	b.SUBQ(imm(turn), lastKey)

	r := eachRun()
	j, n := loadIndex(base("from"), r), loadIndex(base("to"), r)
	b.VBROADCASTSD(element(keys, loadIndex(base("anchors"), r), 8), anchor)
	b.VPADDQ(fourOf(j), runID, ids)
	b.VPADDQ(runStep, runID, runID)
	b.SUBQ(j, n)
	advance := func(taken reg.GPVirtual, again string) {
		b.LEAQ(element(dst, taken, 8), dst)
		b.ADDQ(taken, j)
		b.SUBQ(taken, n)
		b.JNZ(op.LabelRef(again))
		b.JMP(op.LabelRef("run"))
	}

	b.Label("turn")
	b.CMPQ(dst, lastDst)
	b.JGT(op.LabelRef("masked"))
	b.CMPQ(j, lastKey)
	b.JGT(op.LabelRef("masked"))
	for i := range turn / 4 {
		x := b.YMM()
		b.VADDPD(element(keys, j, 8).Offset(32*i), anchor, x)
		toRecords(x)
		b.VMOVDQU(x, op.Mem{Base: dst, Disp: 32 * i})
	}
	taken := copyOf(op.U32(turn))
	lower(taken, n)
	advance(taken, "turn")

	b.Label("masked")
	b.TESTQ(n, n)
	b.JZ(op.LabelRef("run"))
	taken = copyOf(op.U32(4))
	lower(taken, n)
	x, mask := b.YMM(), v.mask(copyOf(op.U32(0)), taken)
	v.load(element(keys, j, 8), mask, x)
	b.VADDPD(x, anchor, x)
	toRecords(x)
	v.store(x, mask, op.Mem{Base: dst})
	advance(taken, "masked")

	b.Label("done")
	b.VZEROUPPER()
	b.RET()
}

// fourOf puts a word in each lane of an AVX2 vector.
func fourOf(word op.Op) reg.VecVirtual {
	v := b.YMM()
	b.VMOVQ(copyOf(word), v.AsX())
	b.VPBROADCASTQ(v.AsX(), v)
	return v
}

func recordsAVX512(counting op.Mem) {
	function("recordsAVX512", recordsSignature)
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
