package selection

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// work is one goroutine's scratch memory.
type work[K Key] struct {
	keys, kept, spare []K
	places, moved     []int32
	stairs            staircase.Stairs[K]
	seeker            staircase.Seeker[K]
	from, to          staircase.Cut[K]
}

var floatWork, wholeWork sync.Pool

func borrow[K Key]() (*work[K], *sync.Pool) {
	pool := &wholeWork
	if _, ok := any(K(0)).(float64); ok {
		pool = &floatWork
	}
	if w, ok := pool.Get().(*work[K]); ok {
		return w, pool
	}
	return new(work[K]), pool
}

// A Leaf is one unsorted list. It sorts only as many keys as are asked for, and
// equal ones stay in their order.
type Leaf[K Key] struct {
	Slot, Len int                     // which list it is, and how long
	Fill      func(dst []K, from int) // writes a stretch of its keys

	keys   []K
	places []int32
}

// FillIndices is part of Node.
func (l *Leaf[K]) FillIndices(rank int32, indices []int) { indices[l.Slot] = int(l.places[rank]) }

// Reach is part of Node. Each pass over the list takes several times as many keys
// as the last.
func (l *Leaf[K]) Reach(n int) List[K] {
	if len(l.keys) < min(n, l.Len) {
		w, pool := borrow[K]()
		w.choose(l, min(l.Len, max(n, 4*len(l.keys), 4)))
		l.keys, l.places = slices.Clone(w.kept), slices.Clone(w.places)
		pool.Put(w)
	}
	return List[K]{Keys: l.keys}
}

// choose leaves the n least keys in w.kept. It collects those that beat the n-th
// so far, and sorts them whenever there are enough.
func (w *work[K]) choose(l *Leaf[K], n int) {
	const stretch = 2048
	w.kept, w.places = w.kept[:0], w.places[:0]
	var bound K
	bounded := false
	for from := 0; from < l.Len; from += stretch {
		w.keys = scratch.Resize(w.keys, min(stretch, l.Len-from))
		l.Fill(w.keys, from)
		for i := 0; i < len(w.keys); i++ {
			if bounded {
				if i += firstBelow(w.keys[i:], bound); i == len(w.keys) {
					break
				}
			}
			w.kept, w.places = append(w.kept, w.keys[i]), append(w.places, int32(from+i))
			if len(w.kept) == 2*n {
				w.keep(n)
				bound, bounded = w.kept[n-1], true
			}
		}
	}
	w.keep(n)
}

func firstBelow[K Key](keys []K, bound K) int {
	rest := keys
	for len(rest) > 4 && rest[0] >= bound && rest[1] >= bound && rest[2] >= bound && rest[3] >= bound {
		rest = rest[4:]
	}
	for len(rest) > 0 && rest[0] >= bound {
		rest = rest[1:]
	}
	return len(keys) - len(rest)
}

// keep sorts w.kept and w.places, and cuts them to n.
func (w *work[K]) keep(n int) {
	var positions []uint64
	if low, high := slices.Min(w.kept), slices.Max(w.kept); float64(high-low) <= math.MaxFloat64 {
		positions = bucketsort.Sort(&w.seeker.Sorter, w.kept, nil, low, high)
	} else {
		positions = w.seeker.Sorter.Records(len(w.kept))
		for i := range positions {
			positions[i] = uint64(i)
		}
		slices.SortFunc(positions, func(a, b uint64) int { return cmp.Or(cmp.Compare(w.kept[a], w.kept[b]), int(a-b)) })
	}
	w.spare, w.moved = scratch.Resize(w.spare, n), scratch.Resize(w.moved, n)
	bucketsort.Gather(w.spare, w.kept, positions[:n])
	bucketsort.Gather(w.moved, w.places, positions[:n])
	w.kept, w.spare, w.places, w.moved = w.spare, w.kept, w.moved, w.places
}

// A Sorted is a leaf that is in order already. An entry's index is its rank.
type Sorted[K Key] struct {
	List[K]
	Slot int
	Next func() (K, bool) // if set, gives the keys after those in the List
}

// FillIndices is part of Node.
func (s *Sorted[K]) FillIndices(rank int32, indices []int) { indices[s.Slot] = int(rank) }

// Reach is part of Node.
func (s *Sorted[K]) Reach(n int) List[K] {
	for len(s.Keys) < n && s.Next != nil {
		if key, ok := s.Next(); ok {
			s.Keys = append(s.Keys, key)
		} else {
			s.Next = nil
		}
	}
	return s.List
}
