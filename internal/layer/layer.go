// Package layer holds the entries of the fine-structure tree: the partial
// isotopologues of each node, down to some depth.
package layer

import (
	"github.com/isopeak/isopeak/internal/kernel"
	"github.com/isopeak/isopeak/internal/order"
	"github.com/isopeak/isopeak/internal/scratch"
	"github.com/isopeak/isopeak/internal/staircase"
)

// A List stores entries as parallel arrays, of which the first N are in use.
//
// Depths and masses lie on fixed grids, so their sums are exact and do not
// depend on the order of adding. Equal probabilities therefore tie exactly.
type List struct {
	N      int
	Depth  []float64 // how far the log-probability lies below the best
	Prob   []float64
	Mass   []float64 // m/z above the monoisotopic
	Traced bool
	Origin []staircase.Pair // if Traced: an entry's two children, or a leaf's own record
}

// Reset empties the list.
func (l *List) Reset(traced bool) {
	l.N, l.Traced = 0, traced
	if traced && len(l.Origin) < len(l.Depth) {
		l.Origin = make([]staircase.Pair, len(l.Depth))
	}
}

// Reserve makes room for n more entries.
func (l *List) Reserve(n int) {
	if l.N+n > len(l.Depth) {
		l.grow(max(l.N+n, 2*len(l.Depth), 64))
	}
}

func (l *List) grow(n int) {
	l.Depth = scratch.Extend(l.Depth[:l.N], n)
	l.Prob = scratch.Extend(l.Prob[:l.N], n)
	l.Mass = scratch.Extend(l.Mass[:l.N], n)
	if l.Traced {
		l.Origin = scratch.Extend(l.Origin[:l.N], n)
	}
}

// Push adds an entry, for which there must be room.
func (l *List) Push(depth, prob, mass float64) {
	n := l.N
	l.Depth[n], l.Prob[n], l.Mass[n] = depth, prob, mass
	l.N = n + 1
}

// Since returns the span of the entries from an index on.
func (l *List) Since(from int) staircase.Span {
	return staircase.Span{From: int32(from), To: int32(l.N)}
}

// AppendSorted adds up to most of the entries of src, by depth and then mass.
// Their depths must lie between low and high.
func (l *List) AppendSorted(src *List, sorter *order.Sorter, low, high float64, most int) {
	positions := order.Sort(sorter, src.Depth[:src.N], src.Mass, low, high)
	positions = positions[:min(most, len(positions))]
	l.Reserve(len(positions))
	n := l.N
	depth, prob, mass := l.Depth[n:][:len(positions)], l.Prob[n:][:len(positions)], l.Mass[n:][:len(positions)]
	for i, position := range positions {
		depth[i], prob[i], mass[i] = src.Depth[position], src.Prob[position], src.Mass[position]
	}
	if l.Traced {
		kernel.Gather(l.Origin[n:], src.Origin, positions)
	}
	l.N += len(positions)
}

// SetPairs replaces l with the pairs of src's entries between two places in
// each run. There are n of them.
func (l *List) SetPairs(src *List, anchors, from, to []int32, n int, base float64) {
	l.Reset(src.Traced)
	l.Reserve(n)
	l.N = n
	kernel.Sums(l.Depth[:n], src.Depth, anchors, from, to, 0)
	kernel.Products(l.Prob[:n], src.Prob, anchors, from, to)
	kernel.Sums(l.Mass[:n], src.Mass, anchors, from, to, base)
	if l.Traced {
		staircase.Pairs(l.Origin, anchors, from, to)
	}
}
