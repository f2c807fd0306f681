package main

import (
	"math"
	"math/big"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// powersOfTen holds each as two floats, whose sum has 106 bits of it.
func powersOfTen() op.Mem {
	table := b.GLOBL("powersOfTen", b.RODATA|b.NOPTR)
	power := big.NewFloat(1).SetPrec(256)
	for n := range 56 {
		high, _ := power.Float64()
		low, _ := new(big.Float).Sub(power, big.NewFloat(high)).Float64()
		b.DATA(16*n, op.U64(math.Float64bits(high)))
		b.DATA(16*n+8, op.U64(math.Float64bits(low)))
		power.Mul(power, big.NewFloat(10))
	}
	return table
}

// decimalKernel is internal/machine/floatfmt's Append on eight values at once. The comments
// there give the method.
func decimalKernel() {
	powers := powersOfTen()
	c := newPool("decimalConstants")
	function("decimalsAVX512", "func(dst *[3][128]uint64, values []float64)")
	table := b.GP64()
	b.LEAQ(powers, table)
	// One loop would be a chain too long for the processor to overlap with the next.
	pass := func(label string, body func(values op.Mem, left reg.GPVirtual, stored func(k int) lanes) [3]lanes) {
		dst, values := integer("dst"), base("values")
		left := length("values").(reg.GPVirtual)
		place := func(k int) op.Mem { return op.Mem{Base: dst, Disp: 8 * 128 * k} }
		b.Label(label)
		stored := func(k int) lanes { return unary(b.VMOVDQU64, place(k)) }
		words := body(op.Mem{Base: values}, left, stored)
		for k, word := range words {
			b.VMOVDQU64(word, place(k))
		}
		b.ADDQ(imm(64), values)
		b.ADDQ(imm(64), dst)
		b.SUBQ(imm(8), left)
		b.JGT(op.LabelRef(label))
	}
	pass("shortest", func(values op.Mem, left reg.GPVirtual, _ func(int) lanes) [3]lanes {
		x, ok := b.ZMM(), firstLanes(left)
		b.VMOVUPD_Z(values, ok, x)
		top, rest, exponent := shortest(c, table, x, ok)
		return [3]lanes{choose(ok, top, c.word(0)), rest, exponent}
	})
	pass("digits", func(_ op.Mem, _ reg.GPVirtual, stored func(int) lanes) [3]lanes {
		middle, last := divide(c, stored(1), 10)
		return [3]lanes{digitBytes(c, stored(0)), digitBytes(c, middle), binary(b.VPORQ, binary(b.VPSLLQ, stored(2), imm(8)), unary(b.VCVTTPD2QQ, last))}
	})
	pass("text", func(_ op.Mem, _ reg.GPVirtual, stored func(int) lanes) [3]lanes {
		first, last := stored(0), stored(2)
		words := layOut(c, [3]lanes{first, stored(1), binary(b.VPANDQ, last, c.word(0xff))}, binary(b.VPSRAQ, last, imm(8)))
		words[2] = choose(less(b.VPCMPQ, c.word(0), first), words[2], c.word(0))
		return words
	})
	b.VZEROUPPER()
	b.RET()
}

// divide is exact on whole floats, whose quotient is far from 2^53.
func divide(c *pool, n lanes, by float64) (quotient, remainder lanes) {
	quotient = floor(fused(b.VFMADD231PD, n, c.float(1/by), c.float(0.5/by)))
	return quotient, fused(b.VFNMADD231PD, quotient, c.float(by), n)
}

// shortest returns the first eight digits and the other nine, as floats. It clears
// in ok the lanes that it gives up on.
func shortest(c *pool, powers reg.Register, x lanes, ok reg.OpmaskVirtual) (top, rest, exponent lanes) {
	require := func(smaller, greater lanes) { b.KANDW(less(b.VCMPPD, smaller, greater), ok, ok) }
	require(c.float(1e-38), x)
	require(x, c.float(1e7))
	b.VPTESTMQ(c.word(1<<52-1), x, ok, ok)
	x = choose(ok, x, c.float(1.5))
	const bias = 1075       // of the exponent, for a whole mantissa
	const log10Of2 = 315653 // in units of 2^-20
	twos := binary(b.VPSUBQ, binary(b.VPSRLQ, x, imm(52)), c.word(bias))
	minusTens := binary(b.VPSRAQ, binary(b.VPMULDQ, twos, c.word(log10Of2)), imm(20))
	index := binary(b.VPSLLQ, unary(b.VPABSQ, minusTens), imm(1))
	var power [2]lanes
	for k := range power {
		all := b.K()
		b.KXNORW(ok, ok, all)
		power[k] = c.word(0)
		b.VGATHERQPD(element(powers, index, 8).Offset(8*k), all, power[k])
	}
	// The scaled value is whole + lost. whole is at least 2^52, and so an integer.
	whole := binary(b.VMULPD, x, power[0])
	lost := fused(b.VFMADD231PD, x, power[1], fused(b.VFMSUB231PD, x, power[0], whole))
	half := binary(b.VMULPD, binary(b.VMULPD, binary(b.VPANDQ, x, c.word(0x7ff<<52)), power[0]), c.float(0x1p-53))
	top = floor(binary(b.VMULPD, whole, c.float(1e-9)))
	units := floor(lost)
	fraction := binary(b.VSUBPD, lost, units)
	rest = binary(b.VADDPD, fused(b.VFNMADD231PD, top, c.float(1e9), whole), units) // it may lie a little out of range
	_, last := divide(c, rest, 10)
	above, below := binary(b.VADDPD, last, fraction), binary(b.VSUBPD, rest, last)
	rest = binary(b.VADDPD, rest, floor(binary(b.VADDPD, fraction, c.float(0.5))))
	rest = choose(less(b.VCMPPD, above, half), below, rest)
	toNext := binary(b.VSUBPD, c.float(10), above)
	rest = choose(less(b.VCMPPD, toNext, half), binary(b.VADDPD, below, c.float(10)), rest)
	// Give up on what is too near a tie for the scaled value to decide.
	for _, tie := range [][2]lanes{{above, half}, {toNext, half}, {fraction, c.float(0.5)}} {
		require(c.float(0x1p-30), binary(b.VPANDQ, binary(b.VSUBPD, tie[0], tie[1]), c.word(1<<63-1)))
	}
	carry := func() {
		over, remainder := divide(c, rest, 1e9)
		top, rest = binary(b.VADDPD, top, over), remainder
	}
	carry()
	// Sixteen digits get a zero, to make seventeen.
	short := less(b.VCMPPD, top, c.float(1e7))
	factor := choose(short, c.float(10), c.float(1))
	top, rest = binary(b.VMULPD, top, factor), binary(b.VMULPD, rest, factor)
	carry()
	return top, rest, binary(b.VPADDQ, minusTens, choose(short, c.word(15), c.word(16)))
}

// digitBytes puts eight digits in a byte each, the first lowest. It divides by 1e4,
// 100 and 10 in turn, each by a multiplication with its reciprocal in fixed point.
func digitBytes(c *pool, number lanes) lanes {
	const eachOfFour = 0x0001_0001_0001_0001
	n := unary(b.VCVTTPD2QQ, number)
	high := binary(b.VPSRLQ, binary(b.VPMULUDQ, n, c.word(109951163)), imm(40))
	n = binary(b.VPORQ, high, binary(b.VPSLLQ, binary(b.VPSUBQ, n, binary(b.VPMULUDQ, high, c.word(1e4))), imm(32)))
	high = binary(b.VPSRLW, binary(b.VPMULHUW, n, c.word(5243*eachOfFour)), imm(3))
	n = binary(b.VPORQ, high, binary(b.VPSLLD, binary(b.VPSUBW, n, binary(b.VPMULLW, high, c.word(100*eachOfFour))), imm(16)))
	high = binary(b.VPMULHUW, n, c.word(6554*eachOfFour))
	return binary(b.VPORQ, high, binary(b.VPSLLW, binary(b.VPSUBW, n, binary(b.VPMULLW, high, c.word(10*eachOfFour))), imm(8)))
}

// layOut turns 17 digits into text, in three words, with its length in the last byte.
func layOut(c *pool, words [3]lanes, exponent lanes) [3]lanes {
	const zeros, minusFour = 0x30303030_30303030, 1<<64 - 4
	or := func(x, y lanes) lanes { return binary(b.VPORQ, x, y) }
	up := func(x, bits lanes) lanes { return binary(b.VPSLLVQ, x, bits) } // 0 for a count outside 0 to 63
	down := func(x, bits lanes) lanes { return binary(b.VPSRLVQ, x, bits) }
	lowest := func(x, bits lanes) lanes { return binary(b.VPANDNQ, up(c.word(1<<64-1), bits), x) }
	inBits := func(bytes lanes) lanes { return binary(b.VPSLLQ, bytes, imm(3)) }

	count := c.word(0)
	for k, word := range words {
		empty := binary(b.VPSRLQ, unary(b.VPLZCNTQ, word), imm(3))
		count = choose(less(b.VPCMPQ, c.word(0), word), binary(b.VPSUBQ, c.word(uint64(8*k+8)), empty), count)
		words[k] = or(word, c.word(zeros))
	}

	// The digits after those before the point move up, past the point or past 0.000.
	scientific, leads := less(b.VPCMPQ, exponent, c.word(minusFour)), less(b.VPCMPQ, exponent, c.word(0))
	b.KANDNW(leads, scientific, leads)
	point := choose(leads, c.word(0), binary(b.VPADDQ, binary(b.VPMAXSQ, exponent, c.word(0)), c.word(1)))
	gap := choose(leads, binary(b.VPSUBQ, c.word(1), exponent), c.word(1))
	size := choose(less(b.VPCMPQ, point, count), binary(b.VPADDQ, count, gap), point)
	point, gap = inBits(point), inBits(gap)
	kept, back := lowest(words[0], point), binary(b.VPSUBQ, c.word(64), gap)
	filler := choose(leads, lowest(c.word(zeros-('0'-'.')<<8), gap), up(c.word('.'), point))
	words = [3]lanes{
		or(or(kept, filler), up(binary(b.VPXORQ, words[0], kept), gap)),
		or(down(words[0], back), up(words[1], gap)),
		or(down(words[1], back), up(words[2], gap)),
	}

	// The exponent goes after the digits, and counts only in the scientific form.
	magnitude := unary(b.VPABSQ, exponent)
	tens := binary(b.VPSRLQ, binary(b.VPMULUDQ, magnitude, c.word(103)), imm(10))
	units := binary(b.VPSUBQ, magnitude, binary(b.VPMULUDQ, tens, c.word(10)))
	suffix := or(c.word('e'|'-'<<8|'0'<<16|'0'<<24), or(binary(b.VPSLLQ, tens, imm(16)), binary(b.VPSLLQ, units, imm(24))))
	for k, word := range words {
		end := binary(b.VPSUBQ, inBits(size), c.word(uint64(64*k)))
		words[k] = or(lowest(word, binary(b.VPMAXSQ, end, c.word(0))), or(up(suffix, end), down(suffix, binary(b.VPSUBQ, c.word(0), end))))
	}
	size = choose(scientific, binary(b.VPADDQ, size, c.word(4)), size)
	words[2] = or(lowest(words[2], c.word(56)), binary(b.VPSLLQ, size, imm(56)))
	return words
}
