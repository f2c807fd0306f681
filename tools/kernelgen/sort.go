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

const (
	sortSignature = "func(dst, src []uint64, unsorted []int32, idMask uint64) (count int)"
	rounds        = 8 // kernel.SortOffset
)

// sortLocallyAVX512 is odd-even transposition on a stream. Sixteen records lie in two
// vectors, the even and the odd. Each round orders every record with the one before
// it, in pairs, which delays the stream by one place.
func sortLocallyAVX512() {
	const (
		xor      = 0x96 // the truth table of three operands
		notEqual = 4    // a predicate of a comparison
	)
	function("sortLocallyAVX512", sortSignature)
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
	b.KORTESTB(faults[0], faults[1])
	listUnlessEqual(unsorted, count, i)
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

// sortLocallyAVX2 does the same rounds with sixteen records in four vectors. Each holds
// every fourth record, so that only one vector in a round has to move across lanes:
//
//	0 4  8 12   is ordered with   -1 3 7 11, of which -1 is from the last block
//	2 6 10 14   is ordered with    1 5 9 13
//
// AVX2 compares only signed words, so the records' top bits are flipped meanwhile. The
// padding at each end is tied with itself, so the blocks that hold it are listed too.
func sortLocallyAVX2() {
	function("sortLocallyAVX2", sortSignature)
	dst, src, unsorted := base("dst"), base("src"), base("unsorted")
	n := length("src")
	idMask, topBit, ones := broadcast("idMask", b.YMM()), fourOf(op.U64(1<<63)), b.YMM()
	b.VPCMPEQQ(idMask, idMask, ones)
	for i := range (rounds + 16) / 4 {
		b.VMOVDQU(ones, element(src, n, 8).Offset(32*i))
	}
	// For each round, the last block's fourth vector. There are too few registers for these.
	earlier := b.AllocLocal(32 * (rounds + 1))
	for round := range rounds + 1 {
		b.VMOVDQU(topBit, earlier.Offset(32*round))
	}
	shifted := func(fourth reg.VecVirtual, round int) reg.VecVirtual {
		const middleHalves, oddThenEven = 0x03, 0b0101
		x := b.YMM()
		b.VPERM2F128(imm(middleHalves), earlier.Offset(32*round), fourth, x)
		b.VSHUFPD(imm(oddThenEven), fourth, x, x)
		b.VMOVDQU(fourth, earlier.Offset(32*round))
		return x
	}
	i, count := copyOf(op.U32(0)), copyOf(op.U32(0))
	b.ADDQ(imm(rounds), n)

	b.Label("block")
	v := loadTransposed(element(src, i, 8))
	for _, x := range v {
		b.VPXOR(topBit, x, x)
	}
	for round := range rounds {
		before := shifted(v[3], round)
		v[2], v[3] = ordered(v[1], v[2])
		v[0], v[1] = ordered(before, v[0])
	}
	var ascending reg.VecVirtual
	before := shifted(v[3], rounds)
	for k, x := range v {
		above := b.YMM()
		b.VPOR(idMask, before, above)
		b.VPCMPGTQ(above, x, above)
		if k == 0 {
			ascending = above
		} else {
			b.VPAND(above, ascending, ascending)
		}
		before = x
	}
	for _, x := range v {
		b.VPXOR(topBit, x, x)
	}
	storeTransposed(v, element(dst, i, 8))
	const allLanes = 0b1111
	lanes := b.GP32()
	b.VMOVMSKPD(ascending, lanes)
	b.CMPL(lanes, imm(allLanes))
	listUnlessEqual(unsorted, count, i)
	b.ADDQ(imm(16), i)
	b.CMPQ(i, n)
	b.JLT(op.LabelRef("block"))
	b.Store(count, b.Return("count"))
	b.VZEROUPPER()
	b.RET()
}

// listUnlessEqual appends a block to unsorted, as the flags say. Without the branch, the
// store's address would depend on the whole block before, and later loads may wait for it.
func listUnlessEqual(unsorted reg.Register, count, block reg.GPVirtual) {
	b.JEQ(op.LabelRef("sorted"))
	b.MOVL(block.As32(), element(unsorted, count, 4))
	b.INCQ(count)
	b.Label("sorted")
}

// ordered returns the lesser and the greater of each lane's signed words.
func ordered(x, y reg.VecVirtual) (least, greatest reg.VecVirtual) {
	least, greatest = b.YMM(), b.YMM()
	swap := b.YMM()
	b.VPCMPGTQ(y, x, swap)
	b.VBLENDVPD(swap, y, x, least)
	b.VBLENDVPD(swap, x, y, greatest)
	return least, greatest
}

// loadTransposed puts word 4i+k of a block in lane i of vector k.
func loadTransposed(block op.Mem) (v [4]reg.VecVirtual) {
	for k := 0; k < 4; k += 2 {
		halves := []reg.VecVirtual{b.YMM(), b.YMM()}
		for i, x := range halves {
			b.VMOVDQU(block.Offset(8*(4*i+k)), x.AsX())
			b.VINSERTI128(imm(1), block.Offset(8*(4*(i+2)+k)), x, x)
		}
		v[k], v[k+1] = unpacked(halves[0], halves[1])
	}
	return v
}

// storeTransposed undoes loadTransposed.
func storeTransposed(v [4]reg.VecVirtual, block op.Mem) {
	const lowHalves, highHalves = 0x20, 0x31
	var left, right [2]reg.VecVirtual
	left[0], left[1] = unpacked(v[0], v[1])
	right[0], right[1] = unpacked(v[2], v[3])
	for i, halves := range []int{lowHalves, lowHalves, highHalves, highHalves} {
		x := b.YMM()
		b.VPERM2I128(imm(halves), right[i%2], left[i%2], x)
		b.VMOVDQU(x, block.Offset(32*i))
	}
}

// unpacked interleaves the even lanes of two vectors, and their odd lanes.
func unpacked(x, y reg.VecVirtual) (even, odd reg.VecVirtual) {
	even, odd = b.YMM(), b.YMM()
	b.VPUNPCKLQDQ(y, x, even)
	b.VPUNPCKHQDQ(y, x, odd)
	return even, odd
}
