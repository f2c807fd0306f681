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
	next           []uint32 // for each cell
	rough          []int32
}

// Scale is the factor that takes the distance of a key from low to below 1.
func Scale[T Key](low, high T) float64 {
	return 0.999999 / max(float64(high-low), 1e-300)
}

// Sort returns the positions of keys in ascending order, each in the low half of
// a word. Equal keys are in the order of ties, if that is not nil, and then of
// position. No key may lie outside low and high. The result is valid until the
// next call.
func Sort[T Key](s *Sorter, keys []T, ties []float64, low, high T) []uint64 {
	records, scale := s.Records(len(keys))[:len(keys)], Scale(low, high)
	for i, key := range keys {
		records[i] = kernel.Fraction(key, low, scale)>>32<<32 | uint64(i)
	}
	return s.Finish(32, false, func(a, b uint64) int {
		if c := cmp.Compare(keys[uint32(a)], keys[uint32(b)]); c != 0 || ties == nil {
			return c
		}
		return cmp.Compare(ties[uint32(a)], ties[uint32(b)])
	})
}

// Gather sets dst to the values of src at the positions that Sort gave.
func Gather[T any](dst, src []T, positions []uint64) {
	dst = dst[:len(positions)]
	for i, position := range positions {
		dst[i] = src[uint32(position)]
	}
}
