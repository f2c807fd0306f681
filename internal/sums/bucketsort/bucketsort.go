// Package bucketsort sorts numbers that are spread over a known range, in linear
// time, by giving the permutation that puts them in order.
package bucketsort

import (
	"cmp"

	"github.com/isopeak/isopeak/internal/machine/kernel"
)

// A Key is what can be sorted.
type Key = kernel.Key

// A Sorter holds the memory for sorting.
type Sorter struct {
	records, spare []uint64
	cellEnds       []uint32
	unsorted       []int32 // the blocks that need insertion
}

// Scale is the factor that takes the distance of a key from low to below 1.
func Scale[T Key](low, high T) float64 {
	const (
		belowOne = 0.999999 // by far more than rounding can add
		minRange = 1e-300   // keeps the factor finite where all keys are equal
	)
	return belowOne / max(float64(high-low), minRange)
}

// Sort returns the positions of keys in ascending order, each in the low half of
// a word. Equal keys are in the order of ties, if that is not nil, and then of
// position. No key may lie outside low and high. The result is valid until the
// next call.
func Sort[T Key](s *Sorter, keys []T, ties []float64, low, high T) []uint64 {
	const positionBits = 32
	records := s.Records(len(keys))[:len(keys)]
	scale := Scale(low, high)
	for i, key := range keys {
		records[i] = kernel.Fraction(key, low, scale)>>positionBits<<positionBits | uint64(i)
	}
	return s.Finish(positionBits, false, func(a, b uint64) int {
		i, j := uint32(a), uint32(b)
		order := cmp.Compare(keys[i], keys[j])
		if order != 0 || ties == nil {
			return order
		}
		return cmp.Compare(ties[i], ties[j])
	})
}

// Gather sets dst to the values of src at the positions that Sort gave.
func Gather[T any](dst, src []T, positions []uint64) {
	dst = dst[:len(positions)]
	for i, position := range positions {
		dst[i] = src[uint32(position)]
	}
}
