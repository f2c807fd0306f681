package multinomial

// Long lists of three isotopes
//
// Three isotopes cannot be split in two groups, so their list can be as long as the
// whole answer. The walk would find it in no order, hold up to twice as much as is
// wanted, and sort that in main memory.
//
// But with the rarest site's count fixed, the entries form a row whose depth is convex.
// Those within a depth are one stretch of the row, which only widens as the depth
// grows. So the list is made in bands of depth: widen every row's stretch, sort the
// new entries in the cache, and append them. The result is the walk's, bit for bit.

import (
	"sort"

	"github.com/isopeak/isopeak/internal/pattern/layer"
)

const (
	// A list that cannot reach this many entries is sorted in the cache anyway.
	minBanded = 1 << 16

	// Along a row, each step is steeper than the last by at least one over the number of
	// atoms, or 1e-7. Up to this depth, rounding is far too small to undo that.
	maxBandedDepth = 1e6

	// A band holds about this many entries, and enough to repay the pass over the rows.
	minBandSize   = 1 << 12
	entriesPerRow = 8
)

// A row is the entries with one offset of the third site, by the second site's offset.
type row struct {
	offset    int // of the third site
	low, high int // the second site's offsets that have cells
	from, to  int // those from one up to the other have been listed
}

// bandedSize bounds the length of the walk's list, or is 0 if bands do not suit it.
func (w *Walker) bandedSize() int {
	if len(w.members) != 3 || w.limit < minBanded || w.bound > maxBandedDepth {
		return 0
	}
	second, third := w.Sites[w.members[1]].own, w.Sites[w.members[2]].own
	return (second.high - second.low + 1) * (third.high - third.low + 1)
}

// listInBands is the walk and its sort, for three sites with at most size entries.
func (w *Walker) listInBands(dst *layer.List, total, size int, prob float64) {
	// Room for an eighth more keeps the next short list from moving this one.
	const spareDivisor = 8
	// A band is at most this many times as wide as the last, which may have been empty.
	const maxWidening = 2

	w.makeRows(total)
	room := min(size, w.limit)
	dst.Reserve(room + room/spareDivisor)
	bandSize := float64(max(minBandSize, entriesPerRow*len(w.rows)))
	// With two free counts, entries are about evenly spread over depth.
	width := w.bound * bandSize / float64(size)
	start := dst.N
	for low := 0.0; ; {
		high := min(low+width, w.bound)
		w.found.Reset(dst.HasOrigins)
		for i := range w.rows {
			w.widen(&w.rows[i], total, high, prob)
		}
		dst.AppendSorted(w.Context, &w.found, &w.sorter, low, high, w.limit-(dst.N-start))
		listed := dst.N - start
		if high == w.bound || listed == w.limit || listed > 0 && w.stopped(w.found.N) {
			return
		}
		low = high
		width = float64(width * min(maxWidening, bandSize/float64(w.found.N+1)))
	}
}

// makeRows starts each row with an empty stretch at its likeliest entry.
func (w *Walker) makeRows(total int) {
	first, second, third := w.Sites[w.members[0]].own, w.Sites[w.members[1]].own, w.Sites[w.members[2]].own
	w.rows = w.rows[:0]
	for offset := third.low; offset <= third.high; offset++ {
		left := total - offset
		low := max(second.low, left-first.high)
		high := min(second.high, left-first.low)
		if low > high {
			continue
		}
		depth := func(k int) float64 {
			return w.cells[third.zero+offset].depth + w.cells[second.zero+k].depth + w.cells[first.zero+left-k].depth
		}
		best := low + sort.Search(high-low, func(i int) bool { return depth(low+i+1) >= depth(low+i) })
		w.rows = append(w.rows, row{offset: offset, low: low, high: high, from: best, to: best})
	}
}

// widen adds to w.found the entries of a row within a depth that are not yet listed.
func (w *Walker) widen(r *row, total int, bound, prob float64) {
	cells := w.cells
	left := total - r.offset
	first := w.Sites[w.members[0]].own.zero + left
	second := w.Sites[w.members[1]].own.zero
	chosen := cell{weight: prob}.plus(&cells[w.Sites[w.members[2]].own.zero+r.offset])
	within := func(k int) bool { return chosen.depth+cells[second+k].depth+cells[first-k].depth <= bound }

	from, to := r.from, r.to
	for from > r.low && within(from-1) {
		from--
	}
	for to <= r.high && within(to) {
		to++
	}
	if from == r.from && to == r.to {
		return
	}
	if w.found.HasOrigins {
		w.choose(2, r.offset)
	}
	w.listLastTwo(cells[second+from:second+r.from], first-from, from, left, chosen)
	w.listLastTwo(cells[second+r.to:second+to], first-r.to, r.to, left, chosen)
	r.from, r.to = from, to
}
