package layer

import (
	"context"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

const (
	// fewEntries are sorted by insertion, as package bucketsort would, but without
	// the detour through positions.
	fewEntries = 12

	// manyEntries is the most that are sorted in one go, which cannot be stopped. They
	// take some tens of milliseconds.
	manyEntries = 1 << 19

	// A longer list is first dealt into this many piles. The place that each is filled
	// at stays in the cache, and 100 million entries seldom need a second deal.
	piles = 1 << 10
)

// AppendSorted adds the first entries of src by depth and then mass, up to limit of
// them. Equal ones stay in their order. Their depths must lie between low and high.
//
// If ctx ends, the entries that it adds are not the right ones, but there is at least
// one. ctx may be nil.
func (l *List) AppendSorted(ctx context.Context, src *List, sorter *bucketsort.Sorter, low, high float64, limit int) {
	switch {
	case src.N <= min(fewEntries, limit) && !l.HasOrigins:
		l.appendFew(src)
	case src.N <= manyEntries:
		positions := bucketsort.Sort(sorter, src.Depth[:src.N], src.Mass, low, high)
		l.appendAt(src, positions[:min(limit, len(positions))])
	default:
		start := l.N
		if !l.appendMany(ctx, src, sorter, limit) {
			l.N = start
			l.appendRange(src, 0, 1)
		}
	}
}

// appendAt adds the entries of src at the positions that a sort gave.
func (l *List) appendAt(src *List, positions []uint64) {
	n := len(positions)
	l.Reserve(n)
	depth := l.Depth[l.N:][:n]
	prob := l.Prob[l.N:][:n]
	mass := l.Mass[l.N:][:n]
	for i, record := range positions {
		position := uint32(record)
		depth[i], prob[i], mass[i] = src.Depth[position], src.Prob[position], src.Mass[position]
	}
	if l.HasOrigins {
		bucketsort.Gather(l.Origin[l.N:], src.Origin, positions)
	}
	l.N += n
}

// appendRange adds a stretch of src as it is.
func (l *List) appendRange(src *List, from, to int) {
	l.Reserve(to - from)
	copy(l.Depth[l.N:], src.Depth[from:to])
	copy(l.Prob[l.N:], src.Prob[from:to])
	copy(l.Mass[l.N:], src.Mass[from:to])
	if l.HasOrigins {
		copy(l.Origin[l.N:], src.Origin[from:to])
	}
	l.N += to - from
}

func (l *List) appendFew(src *List) {
	l.Reserve(src.N)
	depth := l.Depth[l.N:][:src.N]
	prob := l.Prob[l.N:][:src.N]
	mass := l.Mass[l.N:][:src.N]
	for i, d := range src.Depth[:src.N] {
		insert(depth, prob, mass, 0, i, d, src.Prob[i], src.Mass[i])
	}
	l.N += src.N
}

// insert adds an entry to the sorted ones from start up to end, after any equal ones.
func insert(depth, prob, mass []float64, start, end int, d, p, m float64) {
	at := end
	for ; at > start && (depth[at-1] > d || depth[at-1] == d && mass[at-1] > m); at-- {
		depth[at], prob[at], mass[at] = depth[at-1], prob[at-1], mass[at-1]
	}
	depth[at], prob[at], mass[at] = d, p, m
}

// appendMany is AppendSorted in short steps: it deals the entries into piles of
// ascending depth, and sorts each pile. It returns false if ctx ends first.
func (l *List) appendMany(ctx context.Context, src *List, sorter *bucketsort.Sorter, limit int) bool {
	keys := src.Depth[:src.N]
	low, high := keyRange(keys)
	if low == high { // the depths all tie, so the masses decide
		keys = src.Mass[:src.N]
		low, high = keyRange(keys)
	}
	if low == high {
		l.appendRange(src, 0, min(limit, src.N))
		return true
	}
	start := l.N
	ends, ok := l.deal(ctx, src, keys, low, high, limit)
	if !ok {
		return false
	}
	var pile List
	for _, end := range ends {
		if end == l.N {
			continue
		}
		pile.Reset(l.HasOrigins)
		pile.appendRange(l, l.N, end)
		lowDepth, highDepth := keyRange(pile.Depth[:pile.N])
		l.AppendSorted(ctx, &pile, sorter, lowDepth, highDepth, limit-(l.N-start))
		if stop.Err(ctx) != nil {
			return false
		}
	}
	return true
}

// deal copies the entries of src into the room after l's own, pile after pile by
// their keys, which lie from low to high. It returns where each pile ends, and leaves
// out the piles that lie wholly beyond limit.
func (l *List) deal(ctx context.Context, src *List, keys []float64, low, high float64, limit int) (ends []int, ok bool) {
	scale := piles * bucketsort.Scale(low, high)
	sizes := make([]int, piles)
	for i, key := range keys {
		if i%manyEntries == 0 && stop.Err(ctx) != nil {
			return nil, false
		}
		sizes[int((key-low)*scale)]++
	}
	var next []int // the free place in each pile that is kept
	dealt := 0
	for len(next) < piles && dealt < limit {
		size := sizes[len(next)]
		next = append(next, l.N+dealt)
		dealt += size
	}
	l.Reserve(dealt)
	for i, key := range keys {
		if i%manyEntries == 0 && stop.Err(ctx) != nil {
			return nil, false
		}
		pile := int((key - low) * scale)
		if pile >= len(next) {
			continue
		}
		at := next[pile]
		next[pile]++
		l.Depth[at], l.Prob[at], l.Mass[at] = src.Depth[i], src.Prob[i], src.Mass[i]
		if l.HasOrigins {
			l.Origin[at] = src.Origin[i]
		}
	}
	return next, true
}

func keyRange(keys []float64) (low, high float64) {
	low, high = keys[0], keys[0]
	for _, key := range keys {
		// Unlike min and max, these do not wait for each other, and are seldom true.
		if key < low {
			low = key
		}
		if key > high {
			high = key
		}
	}
	return low, high
}
