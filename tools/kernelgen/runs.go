package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A vector is an instruction set, as far as the kernels over runs need it.
type vector struct {
	name     string
	lanes    int
	register func() reg.VecVirtual
	mask     func(from, to reg.GPVirtual) op.Op // of the lanes between two counts
	load     func(src op.Mem, mask, x op.Op)
	blend    func(x, mask, into op.Op)
	store    func(x, mask op.Op, dst op.Mem)

	// within returns a bit for each of n keys from first on, at most a window, which
	// tells whether its sum with anchor is at most pivot.
	within func(keys reg.Register, first, n reg.GPVirtual, anchor, pivot reg.VecVirtual) reg.GPVirtual
}

func avx512() vector {
	return vector{
		name: "AVX512", lanes: 8, register: b.ZMM, within: withinAVX512,
		mask: func(from, to reg.GPVirtual) op.Op {
			mask := firstLanes(to)
			b.KANDNW(mask, firstLanes(from), mask)
			return mask
		},
		load:  func(src op.Mem, mask, x op.Op) { b.VMOVUPD_Z(src, mask, x) },
		blend: func(x, mask, into op.Op) { b.VMOVAPD(x, mask, into) },
		store: func(x, mask op.Op, dst op.Mem) { b.VMOVUPD(x, mask, dst) },
	}
}

func avx2() vector {
	// Four values from offset n of this table have their highest n set.
	ramp := b.GLOBL("ramp", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(8*i, op.I64(-(i / 4)))
	}
	return vector{
		name: "AVX2", lanes: 4, register: b.YMM, within: withinAVX2,
		mask: func(from, to reg.GPVirtual) op.Op {
			table, masks := b.GP64(), []reg.VecVirtual{b.YMM(), b.YMM()}
			b.LEAQ(ramp.Offset(32), table)
			for i, n := range []reg.GPVirtual{from, to} {
				back := copyOf(n)
				b.NEGQ(back)
				b.VMOVUPD(element(table, back, 8), masks[i])
			}
			b.VANDNPD(masks[0], masks[1], masks[0])
			return masks[0]
		},
		load:  func(src op.Mem, mask, x op.Op) { b.VMASKMOVPD(src, mask, x) },
		blend: func(x, mask, into op.Op) { b.VBLENDVPD(mask, x, into, into) },
		store: func(x, mask op.Op, dst op.Mem) { b.VMASKMOVPD(x, mask, dst) },
	}
}

// runKernel issues only whole, aligned stores between the first and the last: a
// partial one among those that bypass the cache halves their speed. The end of
// each run waits in a register for the start of the next.
func runKernel(name string, v vector, sums bool) {
	signature := "func(dst, values []float64, anchors, from, to []int32, direct bool)"
	if sums {
		signature = "func(dst, values []float64, anchors, from, to []int32, base float64, direct bool)"
	}
	function(name+v.name, signature)
	dst, values := base("dst"), base("values")
	direct, _ := b.Param("direct").Resolve()
	anchor, pending := v.register(), v.register()
	compute := func(x reg.VecVirtual) { b.VMULPD(anchor, x, x) }
	if sums {
		offset := broadcast("base", v.register())
		compute = func(x reg.VecVirtual) {
			b.VADDPD(anchor, x, x)
			b.VADDPD(offset, x, x)
		}
	}
	src, lanes := b.GP64(), b.GP64()
	in, out := op.Mem{Base: src}, op.Mem{Base: dst}
	b.MOVQ(op.U32(v.lanes), lanes)
	b.VXORPD(pending, pending, pending)
	b.Comment("skip lanes of the first vector lie before dst. fill lanes of pending are taken.")
	skip := copyOf(dst)
	b.ANDQ(op.I8(-8*v.lanes), dst)
	b.SUBQ(dst, skip)
	b.SHRQ(imm(3), skip)
	fill := copyOf(skip)

	r := eachRun()
	first, n := loadIndex(base("from"), r), loadIndex(base("to"), r)
	b.CMPQ(n, first)
	b.JEQ(op.LabelRef("run"))
	b.SUBQ(fill, first)
	b.SUBQ(first, n)
	b.LEAQ(element(values, first, 8), src)
	b.VBROADCASTSD(element(values, loadIndex(base("anchors"), r), 8), anchor)
	advance := func() {
		b.ADDQ(imm(8*v.lanes), src)
		b.ADDQ(imm(8*v.lanes), dst)
		b.SUBQ(lanes, n)
	}

	b.Label("part")
	end, x := copyOf(n), v.register()
	lower(end, lanes)
	mask := v.mask(fill, end)
	v.load(in, mask, x)
	compute(x)
	v.blend(x, mask, pending)
	b.MOVQ(n, fill)
	b.CMPQ(n, lanes)
	b.JLT(op.LabelRef("run"))
	b.XORQ(fill, fill)
	b.TESTQ(skip, skip)
	b.JZ(op.LabelRef("whole"))
	v.store(pending, v.mask(skip, lanes), out)
	b.XORQ(skip, skip)
	advance()
	b.JMP(op.LabelRef("part"))

	b.Label("whole")
	b.CMPB(direct.Addr, imm(0))
	b.JEQ(op.LabelRef("cached"))
	loops := []struct {
		label string
		store func(x, to op.Op)
	}{
		{"direct", b.VMOVNTPD},
		{"cached", func(x, to op.Op) { b.VMOVAPD(x, to) }},
	}
	for _, loop := range loops {
		// A long run goes several vectors at a time, and its end one at a time. pending
		// holds the vector at dst, so a turn needs one more than it writes.
		const turn = 4 // vectors
		several, single := loop.label, loop.label+"Single"
		b.Label(several)
		b.CMPQ(n, imm((turn+1)*v.lanes))
		b.JLT(op.LabelRef(single))
		for i := range turn {
			loop.store(pending, out.Offset(8*v.lanes*i))
			b.VMOVUPD(in.Offset(8*v.lanes*(i+1)), pending)
			compute(pending)
		}
		b.ADDQ(op.U32(8*v.lanes*turn), src)
		b.ADDQ(op.U32(8*v.lanes*turn), dst)
		b.SUBQ(imm(v.lanes*turn), n)
		b.JMP(op.LabelRef(several))

		b.Label(single)
		loop.store(pending, out)
		advance()
		b.CMPQ(n, lanes)
		b.JLT(op.LabelRef("part"))
		b.VMOVUPD(in, pending)
		compute(pending)
		b.JMP(op.LabelRef(single))
	}

	b.Label("done")
	b.CMPQ(fill, skip)
	b.JEQ(op.LabelRef("fence"))
	v.store(pending, v.mask(skip, fill), out)
	b.Label("fence")
	b.CMPB(direct.Addr, imm(0))
	b.JEQ(op.LabelRef("return"))
	b.SFENCE()
	b.Label("return")
	b.VZEROUPPER()
	b.RET()
}
