package main

import (
	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// cellsKernel writes the cell of each value.
func cellsKernel() {
	function("cellsAVX2", "func(dst []uint32, values []float64, low, scale float64)")
	dst, values := base("dst"), base("values")
	low, scale := broadcast("low", b.YMM()), broadcast("scale", b.YMM())
	unrolled("value", length("values"), 4, func(i reg.Register, count int) {
		x := b.YMM()
		if count == 1 {
			b.VBROADCASTSD(element(values, i, 8), x)
		} else {
			b.VMOVUPD(element(values, i, 8), x)
		}
		b.VSUBPD(low, x, x)
		b.VMULPD(scale, x, x)
		b.VCVTTPD2DQY(x, x.AsX())
		if count == 1 {
			b.VMOVD(x.AsX(), element(dst, i, 4))
		} else {
			b.VMOVDQU(x.AsX(), element(dst, i, 4))
		}
	})
	b.VZEROUPPER()
	b.RET()
}

// loadIndices loads some elements of an array of uint32, from i on.
func loadIndices(array, i reg.Register, count int) (indices []reg.GPVirtual) {
	for k := range count {
		index := b.GP64()
		b.MOVL(element(array, i, 4).Offset(4*k), index.As32())
		indices = append(indices, index)
	}
	return indices
}

func countKernel() {
	function("countAVX2", "func(counts, cells []uint32)")
	counts, cells := base("counts"), base("cells")
	unrolled("cell", length("cells"), 4, func(i reg.Register, count int) {
		for _, cell := range loadIndices(cells, i, count) {
			b.INCL(element(counts, cell, 4))
		}
	})
	b.RET()
}

// takePlacesKernel replaces each cell with a place.
func takePlacesKernel() {
	function("takePlacesAVX2", "func(cells, next, binOf []uint32)")
	cells, next, binOf := base("cells"), base("next"), base("binOf")
	unrolled("cell", length("cells"), 4, func(i reg.Register, count int) {
		bins := loadIndices(cells, i, count)
		for _, cell := range bins {
			b.MOVL(element(binOf, cell, 4), cell.As32())
		}
		for k, bin := range bins {
			place := b.GP32()
			b.MOVL(element(next, bin, 4), place)
			b.MOVL(place, element(cells, i, 4).Offset(4*k))
			b.INCL(place)
			b.MOVL(place, element(next, bin, 4))
		}
	})
	b.RET()
}
