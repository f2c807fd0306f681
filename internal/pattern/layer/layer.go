// Package layer holds the entries of the fine-structure tree: the partial
// isotopologues of each node, down to some depth.
package layer

import (
	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// A List stores entries as parallel arrays, of which the first N are in use.
//
// Depths and masses lie on fixed grids, so their sums are exact and do not
// depend on the order of adding. Entries made of the same terms therefore tie exactly.
type List struct {
	N     int
	Depth []float64 // how far the log-probability lies below the best
	Prob  []float64
	Mass  []float64 // m/z above the monoisotopic

	HasOrigins bool             // Origin is filled
	Origin     []staircase.Pair // an entry's two children, or a leaf's own record
}

// Reset empties the list, and says whether it is to keep origins.
func (l *List) Reset(keepOrigins bool) {
	l.N = 0
	l.HasOrigins = keepOrigins
	if keepOrigins && len(l.Origin) < len(l.Depth) {
		l.Origin = make([]staircase.Pair, len(l.Depth))
	}
}

// Reserve makes room for n more entries.
func (l *List) Reserve(n int) {
	if l.N+n > len(l.Depth) {
		l.grow(l.N + n)
	}
}

// grow makes room for at least n entries in all.
func (l *List) grow(n int) {
	const least = 64 // spares a small molecule several regrowths
	n = max(n, 2*len(l.Depth), least)
	l.Depth = scratch.Extend(l.Depth[:l.N], n)
	l.Prob = scratch.Extend(l.Prob[:l.N], n)
	l.Mass = scratch.Extend(l.Mass[:l.N], n)
	if l.HasOrigins {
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

// AppendPairs adds a shell of pairs of l's own entries. There must be room.
func (l *List) AppendPairs(shell staircase.Shell, anchors []int32) {
	kernel.AppendPairs(l.Depth, l.Prob, l.Mass, l.N, shell.Records, anchors, shell.Code.EntryBits, shell.Code.RunBits)
	if l.HasOrigins {
		shell.Pairs(l.Origin[l.N:], anchors)
	}
	l.N += len(shell.Records)
}

// FewPairs is the greatest product of two lists' lengths that JoinFew is meant for.
// It sorts by insertion, which needs no setting up, but takes quadratic time.
const FewPairs = 48

// JoinFew adds the pairs of two of l's own lists within a bound, in the order that
// package staircase gives them. It keeps no origins.
func (l *List) JoinFew(a, b staircase.Span, bound float64) {
	l.Reserve(a.Len() * b.Len())
	depth := l.Depth
	prob := l.Prob[:len(depth)]
	mass := l.Mass[:len(depth)]
	start, n := l.N, l.N
	// Each turn is one run: the first entry of a with all of b. Then the two swap.
	for a.From < a.To && b.From < b.To {
		anchorDepth, anchorProb, anchorMass := depth[a.From], prob[a.From], mass[a.From]
		for k := int(b.From); k < int(b.To); k++ {
			d := anchorDepth + depth[k]
			if d > bound {
				b.To = int32(k) // and so for every later anchor
				break
			}
			insert(depth, prob, mass, start, n, d, anchorProb*prob[k], anchorMass+mass[k])
			n++
		}
		a.From++
		a, b = b, a
	}
	l.N = n
}
