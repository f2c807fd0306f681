package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A vector is an instruction set, as far as the run kernels need it.
type vector struct {
	name     string
	lanes    int
	register func() reg.VecVirtual
	// part applies compute to the first n values at src, and stores them at dst.
	part func(n reg.GPVirtual, src, dst op.Mem, compute func(reg.VecVirtual))
}

func avx512() vector {
	return vector{"AVX512", 8, b.ZMM, func(n reg.GPVirtual, src, dst op.Mem, compute func(reg.VecVirtual)) {
		bits, mask, x := b.GP32(), b.K(), b.ZMM()
		b.MOVL(op.U32(0xff), bits)
		b.BZHIL(n.As32(), bits, bits)
		b.KMOVW(bits, mask)
		b.VMOVUPD_Z(src, mask, x)
		compute(x)
		b.VMOVUPD(x, mask, dst)
	}}
}

// avx2 does odd ends one value at a time: its masked stores are slow on AMD.
func avx2() vector {
	parts := 0
	return vector{"AVX2", 4, b.YMM, func(n reg.GPVirtual, src, dst op.Mem, compute func(reg.VecVirtual)) {
		parts++
		done := "part" + string(rune('a'+parts))
		for i := range 3 {
			b.CMPQ(n, op.Imm(uint64(i)))
			b.JLE(op.LabelRef(done))
			x := b.YMM()
			b.VMOVSD(src.Offset(8*i), x.AsX())
			compute(x)
			b.VMOVSD(x.AsX(), dst.Offset(8*i))
		}
		b.Label(done)
	}}
}

func base(name string) reg.Register { return b.Load(b.Param(name).Base(), b.GP64()) }

func loadIndex(array, i reg.Register) reg.GPVirtual {
	index := b.GP64()
	b.MOVLQSX(op.Mem{Base: array, Index: i, Scale: 4}, index)
	return index
}

// bypassCache is the length of dst from which stores go straight to memory,
// which saves reading each line before it is overwritten.
const bypassCache = 1 << 21

func runKernel(name string, v vector, sums bool) {
	signature := "func(dst, values []float64, anchors, from, to []int32)"
	if sums {
		signature = "func(dst, values []float64, anchors, from, to []int32, base float64)"
	}
	b.TEXT(name+v.name, b.NOSPLIT, signature)
	b.Pragma("noescape")
	dst, values, anchors, from, to := base("dst"), base("values"), base("anchors"), base("from"), base("to")
	runs, size := b.Load(b.Param("anchors").Len(), b.GP64()), b.Load(b.Param("dst").Len(), b.GP64())
	anchor, offset := v.register(), v.register()
	compute := func(x reg.VecVirtual) { b.VMULPD(anchor, x, x) }
	if sums {
		b.VBROADCASTSD(b.Load(b.Param("base"), b.XMM()), offset)
		compute = func(x reg.VecVirtual) {
			b.VADDPD(anchor, x, x)
			b.VADDPD(offset, x, x)
		}
	}
	r, src := b.GP64(), b.GP64()
	in, out := op.Mem{Base: src}, op.Mem{Base: dst}
	b.MOVQ(op.I32(-1), r)

	b.Label("run")
	b.INCQ(r)
	b.CMPQ(r, runs)
	b.JGE(op.LabelRef("done"))
	first, n := loadIndex(from, r), loadIndex(to, r)
	b.SUBQ(first, n)
	b.LEAQ(op.Mem{Base: values, Index: first, Scale: 8}, src)
	b.VBROADCASTSD(op.Mem{Base: values, Index: loadIndex(anchors, r), Scale: 8}, anchor)
	b.CMPQ(n, op.Imm(uint64(4*v.lanes)))
	b.JLT(op.LabelRef("cached"))

	b.Comment("A long run first brings dst to a whole vector's boundary.")
	head := b.GP64()
	b.MOVQ(dst, head)
	b.SHRQ(op.Imm(3), head)
	b.NEGQ(head)
	b.ANDQ(op.Imm(uint64(v.lanes-1)), head)
	v.part(head, in, out, compute)
	b.LEAQ(in.Idx(head, 8), src)
	b.LEAQ(out.Idx(head, 8), dst)
	b.SUBQ(head, n)
	b.CMPQ(size, op.U32(bypassCache))
	b.JLT(op.LabelRef("cached"))

	for _, loop := range []struct {
		label string
		store func(x, to op.Op)
	}{{"direct", b.VMOVNTPD}, {"cached", func(x, to op.Op) { b.VMOVUPD(x, to) }}} {
		b.Label(loop.label)
		b.CMPQ(n, op.Imm(uint64(v.lanes)))
		b.JLT(op.LabelRef("tail"))
		x := v.register()
		b.VMOVUPD(in, x)
		compute(x)
		loop.store(x, out)
		b.ADDQ(op.Imm(uint64(8*v.lanes)), src)
		b.ADDQ(op.Imm(uint64(8*v.lanes)), dst)
		b.SUBQ(op.Imm(uint64(v.lanes)), n)
		b.JMP(op.LabelRef(loop.label))
	}

	b.Label("tail")
	v.part(n, in, out, compute)
	b.LEAQ(out.Idx(n, 8), dst)
	b.JMP(op.LabelRef("run"))

	b.Label("done")
	b.CMPQ(size, op.U32(bypassCache))
	b.JLT(op.LabelRef("return"))
	b.SFENCE()
	b.Label("return")
	b.VZEROUPPER()
	b.RET()
}
