// Package order sorts numbers that are spread over a known range, in linear
// time, by giving the permutation that puts them in order.
package order

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/isopeak/isopeak/internal/scratch"
)

// A Key is what can be sorted. NaN must not occur.
type Key interface{ float64 | uint64 }

// A Sorter holds the memory for sorting.
type Sorter struct {
	records, spare []uint64 // a key's cell, then 32 bits of position
	counts         []uint32
	positions      []uint32
}

const (
	few       = 20 // keys that are quicker to sort by insertion
	digitBits = 13
)

// Sort returns the positions of keys in ascending order. Equal keys are in the
// order of ties, if that is not nil, and then of position. No key may lie
// outside low and high. The result is valid until the next call.
func Sort[T Key](s *Sorter, keys []T, ties []float64, low, high T) []uint32 {
	n := len(keys)
	s.positions = scratch.Resize(s.positions, n)
	span := float64(high - low)
	if n <= few || !(span > 1e-290 && span <= math.MaxFloat64) {
		for i := range s.positions {
			s.positions[i] = uint32(i)
		}
		compareSort(s.positions, keys, ties)
		return s.positions
	}
	// Two counting passes sort by cell. There are many more cells than keys,
	// so that few keys share one and need comparing.
	width := uint(min(digitBits, (bits.Len(uint(n))+5)/2))
	s.records, s.spare = scratch.Resize(s.records, n), scratch.Resize(s.spare, n)
	s.counts = scratch.Resize(s.counts, 2<<width)
	clear(s.counts)
	lows, highs := s.counts[:1<<width], s.counts[1<<width:]
	countCells(s.records, keys, low, float64(int(1)<<(2*width)-1)/span, width, lows, highs)
	var lowSum, highSum uint32
	for i := range lows {
		lows[i], lowSum = lowSum, lowSum+lows[i]
		highs[i], highSum = highSum, highSum+highs[i]
	}
	scatter(s.spare, s.records, lows, 32)
	scatter(s.records, s.spare, highs, 32+width)
	settle(s.positions, s.records, keys, ties)
	return s.positions
}

func countCells[T Key](records []uint64, keys []T, low T, scale float64, width uint, lows, highs []uint32) {
	records = records[:len(keys)]
	mask := uint64(len(lows) - 1)
	for i, key := range keys {
		cell := uint64(int64(float64(key-low) * scale))
		records[i] = cell<<32 | uint64(i)
		lows[cell&mask]++
		highs[cell>>(width&63)]++
	}
}

func scatter(dst, src []uint64, next []uint32, shift uint) {
	mask := uint64(len(next) - 1)
	for _, record := range src {
		at := &next[record>>(shift&63)&mask]
		dst[*at] = record
		*at++
	}
}

// settle writes out the positions, and sorts those that share a cell.
func settle[T Key](positions []uint32, records []uint64, keys []T, ties []float64) {
	positions = positions[:len(records)]
	previous := ^uint64(0)
	for i := 0; i < len(records); i++ {
		record := records[i]
		positions[i] = uint32(record)
		if record>>32 == previous {
			start := i - 1
			for i+1 < len(records) && records[i+1]>>32 == previous {
				i++
				positions[i] = uint32(records[i])
			}
			compareSort(positions[start:i+1], keys, ties)
		}
		previous = record >> 32
	}
}

// compareSort sorts positions, which start in ascending order.
func compareSort[T Key](positions []uint32, keys []T, ties []float64) {
	if len(positions) > 2*few {
		slices.SortFunc(positions, func(a, b uint32) int {
			if keys[a] != keys[b] {
				return cmp.Compare(keys[a], keys[b])
			}
			if ties != nil && ties[a] != ties[b] {
				return cmp.Compare(ties[a], ties[b])
			}
			return cmp.Compare(a, b)
		})
		return
	}
	for i := 1; i < len(positions); i++ {
		moved, j := positions[i], i
		for key := keys[moved]; j > 0; j-- {
			other := positions[j-1]
			if keys[other] < key || keys[other] == key && (ties == nil || ties[other] <= ties[moved]) {
				break
			}
			positions[j] = other
		}
		positions[j] = moved
	}
}
