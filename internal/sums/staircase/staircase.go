// Package staircase selects among the pairwise sums of two sorted lists without
// building them.
//
// The pairs (i, j) whose sum is within a bound form a staircase. It is split
// along its diagonal into hooks: row r from the diagonal on, then column r below
// it. Each is a run: one anchor entry plus a stretch of the other list, in
// ascending order. N pairs need at most 2√N runs, however uneven the lists.
//
// With the keys 0 2 5 down, 0 1 3 7 across, and the bound 7:
//
//	 sums        runs
//	0 1 3 7     0 0 0 0
//	2 3 5 .     1 2 2 .
//	5 6 . .     1 3 . .
//
// A [Cut] is a smaller staircase, held as one place in each run. The pairs between two
// cuts are a [Shell].
//
// Pairs are ordered by their sum of keys, then by their sum of ties, then by run
// and place in it. A pair never precedes one with smaller indices, so the first
// k pairs use only the first k entries of each list, and longer lists leave the
// order of the earlier pairs as it was.
package staircase

import (
	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

// A Span is a sorted list: the entries from From up to To.
type Span struct{ From, To int32 }

// Len is the number of entries.
func (s Span) Len() int { return int(s.To - s.From) }

// A Cut divides the pairs into the first Count and the rest.
type Cut[T bucketsort.Key] struct {
	At     []int32 // for each run, the first entry that is not taken
	Count  int
	Key    T       // no earlier sum is above it, and no later one below
	Weight float64 // of the earlier pairs, where Seek or Weigh has set it
}

// Set makes c a copy of other.
func (c *Cut[T]) Set(other *Cut[T]) {
	at := scratch.Resize(c.At, len(other.At))
	copy(at, other.At)
	*c = *other
	c.At = at
}

// Stairs is the union of one or more staircases over lists in one array.
type Stairs[T bucketsort.Key] struct {
	Keys []T
	Ties []float64 // optional

	// Optional, for Weigh: a pair weighs the product of its entries' Weights.
	// Totals holds each list's running sum of them.
	Weights, Totals []float64

	Anchors    []int32
	Start, End Cut[T] // before and after all pairs
}

// Reset empties s, to hold pairs with sums up to bound.
func (s *Stairs[T]) Reset(keys []T, ties []float64, bound T) {
	s.Keys = keys
	s.Ties = ties
	s.Anchors = s.Anchors[:0]
	s.Start = Cut[T]{At: s.Start.At[:0], Key: bound}
	s.End = Cut[T]{At: s.End.At[:0], Key: bound}
}

// Add adds the pairs of two lists that are within the bound.
func (s *Stairs[T]) Add(a, b Span) {
	keys, bound := s.Keys, s.End.Key
	n := len(s.Anchors)
	maxRuns := n + 2*min(a.Len(), b.Len())
	anchors := scratch.Extend(s.Anchors, maxRuns)
	starts := scratch.Extend(s.Start.At, maxRuns)
	ends := scratch.Extend(s.End.At, maxRuns)
	if a.Len() > 0 && b.Len() > 0 {
		s.Start.Key = min(s.Start.Key, keys[a.From]+keys[b.From])
	}
	count := 0
	i, j := a.From, b.From // on the diagonal
	for i < a.To && j < b.To && keys[i]+keys[j] <= bound {
		b.To = trim(keys, keys[i], bound, j, b.To)
		a.To = trim(keys, keys[j], bound, i, a.To)
		anchors[n], starts[n], ends[n] = i, j, b.To         // the row
		anchors[n+1], starts[n+1], ends[n+1] = j, i+1, a.To // the column
		count += int(b.To-j) + int(a.To-i-1)
		n += 2
		i++
		j++
	}
	s.Anchors = anchors[:n]
	s.Start.At = starts[:n]
	s.End.At = ends[:n]
	s.End.Count += count
}

// trim lowers end to just after the last entry within the bound, given that
// the entry at first is within it.
func trim[T bucketsort.Key](keys []T, base, bound T, first, end int32) int32 {
	const stride = 8 // the keys in a cache line
	for end-stride > first && base+keys[end-stride] > bound {
		end -= stride
	}
	for base+keys[end-1] > bound {
		end--
	}
	return end
}

// DropEmptyRuns shortens later passes. It keeps the order, and spoils other cuts.
func (s *Stairs[T]) DropEmptyRuns() {
	anchors := s.Anchors
	starts, ends := s.Start.At[:len(anchors)], s.End.At[:len(anchors)]
	n := 0
	for r, anchor := range anchors {
		if starts[r] < ends[r] {
			anchors[n], starts[n], ends[n] = anchor, starts[r], ends[r]
			n++
		}
	}
	s.Anchors, s.Start.At, s.End.At = anchors[:n], starts[:n], ends[:n]
}

// CutAt sets c after the pairs with sums up to key.
func (s *Stairs[T]) CutAt(c *Cut[T], key T) {
	s.split(c, &s.Start, &s.End, key, 1)
}

// split sets c between low and high, after the pairs with sums up to pivot. The
// search in each run starts the given fraction of the way along.
func (s *Stairs[T]) split(c, low, high *Cut[T], pivot T, fraction float64) {
	c.At = scratch.Resize(c.At, len(s.Anchors))
	c.Count = low.Count + kernel.Split(c.At, s.Keys, s.Anchors, low.At, high.At, pivot, fraction)
	c.Key = pivot
}

// Weigh sets c.Weight.
func (s *Stairs[T]) Weigh(c *Cut[T]) {
	weights, totals := s.Weights, s.Totals
	starts, ends := s.Start.At[:len(s.Anchors)], c.At[:len(s.Anchors)]
	sum := 0.0
	for r := len(ends) - 1; r >= 0; r-- { // the smallest terms first
		from, to := starts[r], ends[r]
		if from < to {
			entries := totals[to-1] - totals[from] + weights[from]
			sum += float64(weights[s.Anchors[r]] * entries)
		}
	}
	c.Weight = sum
}

// A Pair is two entries, the one of lower index first.
type Pair struct{ A, B int32 }

// Pairs writes the pairs between two places in each run, run by run.
func Pairs(dst []Pair, anchors, from, to []int32) {
	n := 0
	for r, anchor := range anchors {
		for j := from[r]; j < to[r]; j++ {
			dst[n] = Pair{min(anchor, j), max(anchor, j)}
			n++
		}
	}
}

// Precedes reports whether, among equal sums, the pair of ranks (i, j) comes
// before (k, l).
func Precedes(i, j, k, l int32) bool {
	return runOrder(i, j) < runOrder(k, l)
}

// runOrder puts the number of a pair's run above its place in that run.
func runOrder(i, j int32) uint64 {
	if i <= j {
		return uint64(2*i)<<32 | uint64(j) // in row i
	}
	return uint64(2*j+1)<<32 | uint64(i) // in column j
}
