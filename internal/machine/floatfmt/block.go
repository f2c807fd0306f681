package floatfmt

import (
	"github.com/isopeak/isopeak/internal/machine/kernel"
)

// BlockSize is the most values that a Block holds.
const BlockSize = kernel.DecimalBlock

// A Block formats several values at once, where the processor can.
type Block struct{ texts kernel.Texts }

// Fill replaces the values.
func (b *Block) Fill(values []float64) { kernel.Decimals(&b.texts, values) }

// Room is what Put needs.
const Room = 24

// Put writes what [Append] would for value i, counted round the block, and returns its
// length. That is 0 for a value that must be left to Append.
func (b *Block) Put(dst *[Room]byte, i uint) int {
	last := b.texts[2][i%BlockSize]
	put(dst[:], b.texts[0][i%BlockSize])
	put(dst[8:], b.texts[1][i%BlockSize])
	put(dst[16:], last)
	return int(last >> 56)
}
