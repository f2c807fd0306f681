package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unrolled loops over n items, width at a time and then singly. body gets the
// index of the first and how many to do.
func unrolled(label string, n reg.Register, width int, body func(i reg.Register, count int)) {
	i, end := b.GP64(), b.GP64()
	b.XORQ(i, i)
	for _, count := range []int{width, 1} {
		loop := fmt.Sprint(label, count)
		b.LEAQ(op.Mem{Base: n, Disp: -count}, end)
		b.JMP(op.LabelRef(loop + "test"))
		b.Label(loop)
		body(i, count)
		b.ADDQ(imm(count), i)
		b.Label(loop + "test")
		b.CMPQ(i, end)
		b.JLE(op.LabelRef(loop))
	}
}

// distributeKernel is a counting sort: count, sum the counts, and move the records.
func distributeKernel() {
	function("distributeAVX2", "func(dst, src []uint64, cells []uint32, shift uint64) (sizeBits uint32)")
	src, cells := base("src"), base("cells")
	n := length("src")
	shift := integer("shift")
	cellOf := func(i reg.Register, k int) reg.GPVirtual {
		cell := b.GP64()
		b.SHRXQ(shift, element(src, i, 8).Offset(8*k), cell)
		return cell
	}
	unrolled("count", n, 4, func(i reg.Register, count int) {
		var found []reg.GPVirtual
		for k := range count {
			found = append(found, cellOf(i, k))
		}
		for _, cell := range found {
			b.INCL(element(cells, cell, 4))
		}
	})

	b.Comment("Running sums, eight cells at a time.")
	cell := b.GP64()
	total := b.YMM()    // of the earlier cells, in every lane
	sizeBits := b.YMM() // the or of the sizes in each lane
	last := b.YMM()     // all ones, which as an index picks the last lane
	x, sums, moved := b.YMM(), b.YMM(), b.YMM()
	b.XORQ(cell, cell)
	b.VPXOR(total, total, total)
	b.VPXOR(sizeBits, sizeBits, sizeBits)
	b.VPCMPEQD(last, last, last)
	end := length("cells")
	b.Label("sum")
	b.VMOVDQU(element(cells, cell, 4), x)
	b.VPOR(x, sizeBits, sizeBits)
	b.VPSLLDQ(imm(4), x, moved)
	b.VPADDD(x, moved, sums)
	b.VPSLLDQ(imm(8), sums, moved)
	b.VPADDD(sums, moved, sums)
	b.VPSHUFD(op.U8(0xff), sums, moved)
	b.VPERM2I128(imm(8), moved, moved, moved)
	b.VPADDD(sums, moved, sums)
	b.VPSUBD(x, total, x)
	b.VPADDD(sums, x, x)
	b.VMOVDQU(x, element(cells, cell, 4))
	b.VPERMD(sums, last, sums)
	b.VPADDD(sums, total, total)
	b.ADDQ(imm(8), cell)
	b.CMPQ(cell, end)
	b.JLT(op.LabelRef("sum"))

	dst := base("dst")
	unrolled("scatter", n, 4, func(i reg.Register, count int) {
		var places []reg.GPVirtual
		var records []reg.VecVirtual
		for k := range count {
			places = append(places, cellOf(i, k))
			records = append(records, b.XMM())
			b.VMOVQ(element(src, i, 8).Offset(8*k), records[k])
		}
		for k, cell := range places {
			places[k] = b.GP64()
			b.MOVL(element(cells, cell, 4), places[k].As32())
			next := b.GP32()
			b.LEAL(op.Mem{Base: places[k], Disp: 1}, next)
			b.MOVL(next, element(cells, cell, 4))
		}
		for k, place := range places {
			b.VMOVQ(records[k], element(dst, place, 8))
		}
	})

	// Fold the lanes of sizeBits into one.
	const swapPairs, swapNeighbours = 0x4e, 0xb1
	half, result := b.XMM(), b.GP32()
	b.VEXTRACTI128(imm(1), sizeBits, half)
	for _, shuffle := range []op.U8{swapPairs, swapNeighbours} {
		b.VPOR(half, sizeBits.AsX(), sizeBits.AsX())
		b.VPSHUFD(shuffle, sizeBits.AsX(), half)
	}
	b.VPOR(half, sizeBits.AsX(), half)
	b.VMOVD(half, result)
	b.Store(result, b.Return("sizeBits"))
	b.VZEROUPPER()
	b.RET()
}

// recordDecoder returns a function that takes a record apart.
func recordDecoder() func(record op.Mem) (run, entry reg.GPVirtual) {
	entryBits, runField := integer("entryBits"), integer("runBits")
	// BEXTR takes a field as its length, above a byte that says where it starts.
	b.SHLQ(imm(8), runField)
	b.ORQ(entryBits, runField)
	return func(record op.Mem) (run, entry reg.GPVirtual) {
		run, entry = b.GP64(), copyOf(record)
		b.BEXTRQ(runField, entry, run)
		b.BZHIQ(entryBits, entry, entry)
		return run, entry
	}
}

func appendPairsKernel() {
	function("appendPairsAVX2", "func(keys, weights, values []float64, n int, records []uint64, anchors []int32, entryBits, runBits uint64)")
	arrays := []reg.Register{base("keys"), base("weights"), base("values")}
	records, anchors := base("records"), base("anchors")
	n := integer("n")
	decode := recordDecoder()
	unrolled("pair", length("records"), 2, func(i reg.Register, count int) {
		for k := range count {
			r, j := decode(element(records, i, 8).Offset(8 * k))
			anchor := loadIndex(anchors, r)
			for a, combine := range []func(...op.Op){b.VADDSD, b.VMULSD, b.VADDSD} {
				x := b.XMM()
				b.VMOVSD(element(arrays[a], anchor, 8), x)
				combine(element(arrays[a], j, 8), x, x)
				b.VMOVSD(x, element(arrays[a], n, 8).Offset(8*k))
			}
		}
		b.ADDQ(imm(count), n)
	})
	b.RET()
}

// sumsAndProductsKernel's direct form writes past the cache, to aligned arrays.
func sumsAndProductsKernel(name string, direct bool) {
	function(name, "func(sums, products []float64, records []uint64, runs, entries [][2]float64, entryBits, runBits uint64, base, ceiling float64) (last float64)")
	sums, products := base("sums"), base("products")
	records := base("records")
	runs, entries := base("runs"), base("entries")
	decode := recordDecoder()
	offset, ceiling := broadcast("base", b.YMM()), broadcast("ceiling", b.YMM())
	unrolled("pair", length("records"), 4, func(i reg.Register, count int) {
		// These hold the values of pairs 0 and 2, and of pairs 1 and 3.
		left, right := []reg.VecVirtual{b.YMM(), b.YMM()}, []reg.VecVirtual{b.YMM(), b.YMM()}
		for k := range count {
			r, j := decode(element(records, i, 8).Offset(8 * k))
			for _, side := range []struct {
				array, index reg.Register
				into         reg.VecVirtual
			}{{runs, r, left[k%2]}, {entries, j, right[k%2]}} {
				b.ADDQ(side.index, side.index) // each has two values
				if k < 2 {
					b.VBROADCASTF128(element(side.array, side.index, 8), side.into)
				} else {
					b.VINSERTF128(imm(1), element(side.array, side.index, 8), side.into, side.into)
				}
			}
		}
		sum, product, x := b.YMM(), b.YMM(), b.YMM()
		other := min(1, count-1)
		b.VUNPCKLPD(left[other], left[0], sum)
		b.VUNPCKLPD(right[other], right[0], x)
		b.VADDPD(x, sum, sum)
		b.VADDPD(offset, sum, sum)
		b.VUNPCKHPD(left[other], left[0], product)
		b.VUNPCKHPD(right[other], right[0], x)
		b.VMULPD(x, product, product)
		if count == 1 {
			b.VMINPD(product, ceiling, ceiling)
			b.VMOVSD(sum.AsX(), element(sums, i, 8))
			b.VMOVSD(ceiling.AsX(), element(products, i, 8))
			return
		}
		// The running minimum: with the lane one before, two before, and the ceiling.
		for _, earlier := range []op.U8{0b10_01_00_00, 0b01_00_00_00} {
			b.VPERMPD(earlier, product, x)
			b.VMINPD(x, product, product)
		}
		b.VPERMPD(op.U8(0xff), product, x)
		b.VMINPD(ceiling, product, product)
		b.VMINPD(x, ceiling, ceiling)
		store := func(x, to op.Op) { b.VMOVUPD(x, to) }
		if direct {
			store = b.VMOVNTPD
		}
		store(sum, element(sums, i, 8))
		store(product, element(products, i, 8))
	})
	if direct {
		b.SFENCE()
	}
	b.VZEROUPPER()
	b.Store(ceiling.AsX(), b.Return("last"))
	b.RET()
}

// scatterKernel fetches ahead of each place, since there are more streams than the
// processor follows by itself.
func scatterKernel() {
	function("scatterAVX2", "func(dstA, dstB, a, b []float64, places []uint32)")
	arrays := [][2]reg.Register{{base("dstA"), base("a")}, {base("dstB"), base("b")}}
	places := base("places")
	unrolled("place", length("places"), 2, func(i reg.Register, count int) {
		for k := range count {
			place := b.GP64()
			b.MOVL(element(places, i, 4).Offset(4*k), place.As32())
			for _, array := range arrays {
				b.MOVQ(copyOf(element(array[1], i, 8).Offset(8*k)), element(array[0], place, 8))
				b.PREFETCHT0(element(array[0], place, 8).Offset(64))
			}
		}
	})
	b.RET()
}
