// Command kernelgen writes the assembly of internal/machine/kernel. Run it with
// go generate there.
//
// Each kernel is documented at its Go form. The code here calls avo (as b), one call
// for each instruction, with the destination last.
package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	b.ConstraintExpr("amd64,!purego")
	narrow, wide := avx2(), avx512()
	for _, v := range []vector{narrow, wide} {
		runKernel("sums", v, true)
		runKernel("products", v, false)
		splitKernel(v)
	}
	recordsKernels(narrow)
	distributeKernel()
	sortLocallyAVX2()
	sortLocallyAVX512()
	appendPairsKernel()
	cellsKernel()
	countKernel()
	takePlacesKernel()
	scatterKernel()
	sumsAndProductsKernel("sumsAndProductsAVX2", false)
	sumsAndProductsKernel("sumsAndProductsDirectAVX2", true)
	convolveKernel()
	percentKernel()
	decimalKernel()
	b.Generate()
}

// function starts a kernel.
func function(name, signature string) {
	b.TEXT(name, b.NOSPLIT, signature)
	b.Pragma("noescape")
}

// base loads the address of a slice parameter, and length its length.
func base(name string) reg.Register { return b.Load(b.Param(name).Base(), b.GP64()) }

func length(name string) reg.Register { return b.Load(b.Param(name).Len(), b.GP64()) }

// integer loads an integer or pointer parameter.
func integer(name string) reg.Register { return b.Load(b.Param(name), b.GP64()) }

func imm(n int) op.Constant { return op.Imm(uint64(n)) }

// element addresses array[i], whose elements have size bytes.
func element(array, i reg.Register, size uint8) op.Mem {
	return op.Mem{Base: array, Index: i, Scale: size}
}

// loadIndex loads an element of an array of int32.
func loadIndex(array, i reg.Register) reg.GPVirtual {
	index := b.GP64()
	b.MOVLQSX(element(array, i, 4), index)
	return index
}

func copyOf(x op.Op) reg.GPVirtual {
	r := b.GP64()
	b.MOVQ(x, r)
	return r
}

// lower sets x to the lesser of x and limit, and raise to the greater.
func lower(x, limit reg.Register) {
	b.CMPQ(x, limit)
	b.CMOVQGT(limit, x)
}

func raise(x, limit reg.Register) {
	b.CMPQ(x, limit)
	b.CMOVQLT(limit, x)
}

// broadcast reads straight from memory. avo's Load and Store would use SSE, which
// among AVX instructions stalls Intel's processors for hundreds of cycles.
func broadcast(name string, v reg.VecVirtual) reg.VecVirtual {
	parameter, _ := b.Param(name).Resolve()
	b.VBROADCASTSD(parameter.Addr, v)
	return v
}

// eachRun starts a loop over the anchors. Its body jumps to "run" for the next,
// and the loop leaves by "done".
func eachRun() reg.GPVirtual {
	r := b.GP64()
	b.MOVQ(op.I32(-1), r)
	b.Label("run")
	b.INCQ(r)
	runs, _ := b.Param("anchors").Len().Resolve()
	b.CMPQ(r, runs.Addr)
	b.JGE(op.LabelRef("done"))
	return r
}

// firstLanes returns a mask of the lowest n of 16 lanes. n is below 256.
func firstLanes(n reg.GPVirtual) reg.OpmaskVirtual {
	bits, mask := b.GP32(), b.K()
	b.MOVL(op.U32(0xffff), bits)
	b.BZHIL(n.As32(), bits, bits)
	b.KMOVW(bits, mask)
	return mask
}
