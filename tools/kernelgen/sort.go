package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// constant loads eight words.
func constant(name string, word func(lane int) int) reg.VecVirtual {
	table, v := b.GLOBL(name, b.RODATA|b.NOPTR), b.ZMM()
	for lane := range 8 {
		b.DATA(8*lane, op.U64(word(lane)))
	}
	b.VMOVDQU64(table, v)
	return v
}

// sortLocallyKernel is odd-even transposition on a stream. Sixteen records lie in two
// vectors, the even and the odd. Each round orders every record with the one before
// it, in pairs, which delays the stream by one place.
func sortLocallyKernel() {
	const (
		rounds = 8 // kernel.SortOffset

		xor         = 0x96 // the truth table of three operands
		lessOrEqual = 2    // predicates of a comparison
		notEqual    = 4
	)
	function("sortLocallyAVX512", "func(dst, src []uint64, unsorted []int32, idMask uint64) (count int)")
	dst, src, unsorted := base("dst"), base("src"), base("unsorted")
	n := length("src")
	// The permutations that part the even records from the odd, and interleave them again.
	evens := constant("evens", func(i int) int { return 2 * i })
	odds := constant("odds", func(i int) int { return 2*i + 1 })
	lows := constant("lows", func(i int) int { return i/2 + i%2*8 })
	highs := constant("highs", func(i int) int { return 4 + i/2 + i%2*8 })
	idMask, ones := broadcast("idMask", b.ZMM()), b.ZMM()
	b.VPTERNLOGQ(op.U8(0xff), idMask, idMask, ones)
	for i := range 3 {
		b.VMOVDQU64(ones, element(src, n, 8).Offset(64*i))
	}
	// For each round, the last block's odd records.
	var earlier [rounds + 1]reg.VecVirtual
	for i := range earlier {
		earlier[i] = b.ZMM()
		b.VPXORQ(idMask, idMask, earlier[i])
	}
	shifted := func(odd reg.VecVirtual, round int) reg.VecVirtual {
		x := b.ZMM()
		b.VALIGNQ(imm(7), earlier[round], odd, x)
		b.VMOVDQA64(odd, earlier[round])
		return x
	}
	b.Comment("The first eight records out are no part of the input, and are not checked.")
	checked := []reg.OpmaskVirtual{b.K(), b.K()}
	i, count, bits := b.GP64(), b.GP64(), b.GP32()
	for k, lanes := range []op.U32{0xf0, 0xe0} {
		b.MOVL(lanes, bits)
		b.KMOVW(bits, checked[k])
	}
	b.XORQ(i, i)
	b.XORQ(count, count)
	b.ADDQ(imm(rounds), n)

	b.Label("block")
	even, odd, second := b.ZMM(), b.ZMM(), b.ZMM()
	b.VMOVDQU64(element(src, i, 8), even)
	b.VMOVDQU64(element(src, i, 8).Offset(64), second)
	b.VMOVDQA64(even, odd)
	b.VPERMT2Q(second, evens, even)
	b.VPERMT2Q(second, odds, odd)
	for round := range rounds {
		before, least := shifted(odd, round), b.ZMM()
		b.VPMINUQ(before, even, least)
		b.VPTERNLOGQ(op.U8(xor), before, least, even) // the greater, on a port that is free
		even, odd = least, even
	}
	var faults []reg.OpmaskVirtual
	for k, pair := range [][2]reg.VecVirtual{{even, odd}, {shifted(odd, rounds), even}} {
		x, fault := b.ZMM(), b.K()
		b.VPCMPUQ(imm(notEqual), ones, pair[0], checked[k], fault)
		b.VPORQ(idMask, pair[0], x)
		b.VPCMPUQ(imm(lessOrEqual), x, pair[1], fault, fault)
		faults = append(faults, fault)
	}
	b.VMOVDQA64(even, second)
	b.VPERMT2Q(odd, lows, even)
	b.VPERMT2Q(odd, highs, second)
	b.VMOVDQU64(even, element(dst, i, 8))
	b.VMOVDQU64(second, element(dst, i, 8).Offset(64))
	b.MOVL(i.As32(), element(unsorted, count, 4))
	next := b.GP64()
	b.LEAQ(op.Mem{Base: count, Disp: 1}, next)
	b.KORTESTB(faults[0], faults[1])
	b.CMOVQNE(next, count)
	for _, mask := range checked {
		b.KXNORW(faults[0], faults[0], mask)
	}
	b.ADDQ(imm(16), i)
	b.CMPQ(i, n)
	b.JLT(op.LabelRef("block"))
	b.Store(count, b.Return("count"))
	b.VZEROUPPER()
	b.RET()
}
