package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These write AVX-512 as expressions, with operands in their natural order.
type lanes = reg.VecVirtual

// A pool holds a kernel's constants. No other data may be declared while it grows.
type pool struct {
	table  op.Mem
	places map[uint64]int
}

func newPool(name string) *pool { return &pool{b.GLOBL(name, b.RODATA|b.NOPTR), map[uint64]int{}} }

func (p *pool) word(value uint64) lanes {
	place, known := p.places[value]
	if !known {
		place = 8 * len(p.places)
		p.places[value] = place
		b.DATA(place, op.U64(value))
	}
	return unary(b.VPBROADCASTQ, p.table.Offset(place))
}

func (p *pool) float(value float64) lanes { return p.word(math.Float64bits(value)) }

type instruction = func(...op.Op)

func unary(f instruction, x op.Op) lanes {
	result := b.ZMM()
	f(x, result)
	return result
}

func binary(f instruction, x lanes, y op.Op) lanes {
	result := b.ZMM()
	f(y, x, result)
	return result
}

func floor(x lanes) lanes {
	const down, noException = 1, 8
	return binary(b.VRNDSCALEPD, x, imm(down|noException))
}

// fused is c plus or minus x × y, or x × y minus c, rounded once.
func fused(f instruction, x, y, c lanes) lanes {
	result := unary(b.VMOVAPD, c)
	f(y, x, result)
	return result
}

// less compares floats or signed integers, as f does.
func less(f instruction, x, y lanes) reg.OpmaskVirtual {
	mask := b.K()
	const lessThan = 1
	f(imm(lessThan), y, x, mask)
	return mask
}

func choose(mask reg.OpmaskVirtual, then, otherwise lanes) lanes {
	result := b.ZMM()
	b.VPBLENDMQ(then, otherwise, mask, result)
	return result
}
