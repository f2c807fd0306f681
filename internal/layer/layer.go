// Package layer holds the entries of the fine-structure tree: the partial
// isotopologues of each node, down to some depth.
package layer

import (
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
	for i, record := range positions {
		position := uint32(record)
		depth[i], prob[i], mass[i] = src.Depth[position], src.Prob[position], src.Mass[position]
	}
	if l.Traced {
		order.Gather(l.Origin[n:], src.Origin, positions)
	}
	l.N += len(positions)
}

// AppendPairs adds a shell of pairs of l's own entries. There must be room.
func (l *List) AppendPairs(shell staircase.Shell, anchors []int32) {
	n := len(l.Depth)
	depth, prob, mass := l.Depth, l.Prob[:n], l.Mass[:n]
	for i, record := range shell.Records {
		r, j := shell.Code.Place(record)
		a, to := anchors[r], l.N+i
		depth[to], prob[to], mass[to] = depth[a]+depth[j], prob[a]*prob[j], mass[a]+mass[j]
	}
	if l.Traced {
		shell.Pairs(l.Origin[l.N:], anchors)
	}
	l.N += len(shell.Records)
}
