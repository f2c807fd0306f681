// Package layer holds the entries of the fine-structure tree: the partial
// isotopologues of each node, down to some depth.
package layer

import (
	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
	"github.com/isopeak/isopeak/internal/sums/staircase"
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
func (l *List) AppendSorted(src *List, sorter *bucketsort.Sorter, low, high float64, most int) {
	if src.N <= min(12, most) && !l.Traced {
		l.appendFew(src)
		return
	}
	positions := bucketsort.Sort(sorter, src.Depth[:src.N], src.Mass, low, high)
	positions = positions[:min(most, len(positions))]
	l.Reserve(len(positions))
	n := l.N
	depth, prob, mass := l.Depth[n:][:len(positions)], l.Prob[n:][:len(positions)], l.Mass[n:][:len(positions)]
	for i, record := range positions {
		position := uint32(record)
		depth[i], prob[i], mass[i] = src.Depth[position], src.Prob[position], src.Mass[position]
	}
	if l.Traced {
		bucketsort.Gather(l.Origin[n:], src.Origin, positions)
	}
	l.N += len(positions)
}

func (l *List) appendFew(src *List) {
	l.Reserve(src.N)
	depth, prob, mass := l.Depth[l.N:][:src.N], l.Prob[l.N:][:src.N], l.Mass[l.N:][:src.N]
	for i, d := range src.Depth[:src.N] {
		m, at := src.Mass[i], i
		for ; at > 0 && (depth[at-1] > d || depth[at-1] == d && mass[at-1] > m); at-- {
			depth[at], prob[at], mass[at] = depth[at-1], prob[at-1], mass[at-1]
		}
		depth[at], prob[at], mass[at] = d, src.Prob[i], m
	}
	l.N += src.N
}

// AppendPairs adds a shell of pairs of l's own entries. There must be room.
func (l *List) AppendPairs(shell staircase.Shell, anchors []int32) {
	kernel.AppendPairs(l.Depth, l.Prob, l.Mass, l.N, shell.Records, anchors, shell.Code.EntryBits, shell.Code.RunBits)
	if l.Traced {
		shell.Pairs(l.Origin[l.N:], anchors)
	}
	l.N += len(shell.Records)
}

// FewPairs is the greatest product of two lists' lengths that JoinFew is quicker for.
const FewPairs = 48

// JoinFew adds the pairs of two of l's own lists within a bound, in the order that
// package staircase gives them. It does not trace.
func (l *List) JoinFew(a, b staircase.Span, bound float64) {
	l.Reserve(a.Len() * b.Len())
	depth, start, n := l.Depth, l.N, l.N
	prob, mass := l.Prob[:len(depth)], l.Mass[:len(depth)]
	// Each turn takes the first entry of a with all of b, and then the two swap.
	for i, iEnd, j, jEnd := int(a.From), int(a.To), int(b.From), int(b.To); i < iEnd && j < jEnd; i, iEnd, j, jEnd = j, jEnd, i+1, iEnd {
		ownDepth, ownProb, ownMass := depth[i], prob[i], mass[i]
		for k := j; k < jEnd; k++ {
			d := ownDepth + depth[k]
			if d > bound {
				jEnd = k
				break
			}
			p, m, at := ownProb*prob[k], ownMass+mass[k], n
			for ; at > start && (depth[at-1] > d || depth[at-1] == d && mass[at-1] > m); at-- {
				depth[at], prob[at], mass[at] = depth[at-1], prob[at-1], mass[at-1]
			}
			depth[at], prob[at], mass[at] = d, p, m
			n++
		}
	}
	l.N = n
}
